(* From JSON to the record of Format.v or variants/Format.v. Trusted: the theorems are about the
   record. *)

exception Unreadable of string

type file = Paper of Proved.certificate | Variant of Proved.variant_certificate

let is_variant = function Variant _ -> true | Paper _ -> false
let max_bytes = 64 lsl 20
let max_machines = 100_000

(* Sizes have 32 bits, and so have exponents with their sign. *)
let max_size = Z.of_int 0xFFFF_FFFF
let max_exponent = Z.of_int 0x7FFF_FFFF

let fail format = Printf.ksprintf (fun cause -> raise (Unreadable cause)) format
let is_digits text = text <> "" && String.for_all (fun c -> '0' <= c && c <= '9') text

let integer key = function
  | `Int n when n >= 0 -> Z.of_int n
  | `Intlit text when is_digits text -> Z.of_string text
  | _ -> fail "%s: expected an integer that is not negative" key

let parts separator = function `String text -> String.split_on_char separator text | _ -> []

let fraction key json : Proved.q =
  match parts '/' json with
  | [ n ] when is_digits n -> { qnum = Z.of_string n; qden = Z.one }
  | [ n; d ] when is_digits n && is_digits d && Z.sign (Z.of_string d) > 0 ->
      { qnum = Z.of_string n; qden = Z.of_string d }
  | _ -> fail {|%s: expected a fraction such as "26" or "5771/500"|} key

let dyadic key json : Proved.number =
  let is_exponent text =
    match String.split_on_char '-' text with [ e ] | [ ""; e ] -> is_digits e | _ -> false
  in
  let mantissa, exponent =
    match parts 'p' json with
    | [ m ] when is_digits m -> (Z.of_string m, Z.zero)
    | [ m; e ] when is_digits m && is_exponent e -> (Z.of_string m, Z.of_string e)
    | _ -> fail {|%s: expected a dyadic such as "3p-2"|} key
  in
  if Z.gt (Z.abs exponent) max_exponent then
    fail "%s: an exponent is past the limit of %s" key (Z.to_string max_exponent);
  { mantissa = { qnum = mantissa; qden = Z.one }; exponent }

let list item key = function
  | `List items -> List.rev (List.rev_map (item key) items)
  | _ -> fail "%s: expected a list" key

(* The members of an object that has each of [keys] once, each of [may_have] at most once, and no
   other. *)
let members ?(may_have = []) what keys json =
  let expected found = keys @ List.filter (fun key -> List.mem_assoc key found) may_have in
  let sorted = List.sort compare and listed = String.concat ", " in
  match json with
  | `Assoc found when sorted (List.rev_map fst found) = sorted (expected found) -> found
  | _ when may_have = [] -> fail "%s must be an object with exactly the keys %s" what (listed keys)
  | _ ->
      fail "%s must be an object with the keys %s, and no others but %s" what (listed keys)
        (listed may_have)

let member found key read = read key (List.assoc key found)
let member_if_present found key read = Option.map (read key) (List.assoc_opt key found)

let stage key json : Proved.stage =
  let found = members (key ^ ": a stage") [ "root"; "shares" ] json in
  { stage_root = member found "root" dyadic; waiting_shares = member found "shares" (list dyadic) }

let pair first second key = function
  | `List [ x; y ] -> (first key x, second key y)
  | _ -> fail "%s: expected a list of two" key

let size key json =
  let size = integer key json in
  if Z.gt size max_size then fail "%s: past the limit of %s" key (Z.to_string max_size);
  size

let count_stage key json : Proved.count_stage =
  let found = members (key ^ ": a stage") [ "heavy"; "base"; "high"; "low" ] json in
  let field key read = member found key read in
  {
    heavy = field "heavy" integer;
    base = field "base" dyadic;
    high = field "high" dyadic;
    low = field "low" dyadic;
  }

let node key : Yojson.Safe.t -> Proved.node = function
  | `String "end" -> DeadEnd
  | `Assoc [ ("prices", json) ] ->
      let found = members "prices" [ "prices"; "left" ] json in
      Prices (member found "prices" (list dyadic), member found "left" integer)
  | `Assoc [ ("use", set) ] -> Use (integer "use" set)
  | `Assoc [ ("split", json) ] ->
      let found = members "split" [ "kind"; "sets" ] json in
      Split (member found "kind" integer, member found "sets" (list integer))
  | _ -> fail "%s: expected a node: end, prices, use or split" key

let step version key : Yojson.Safe.t -> Proved.step = function
  | `String "sum" -> Sum
  | `String "price" -> Price
  | `String "branch" -> Branch
  | `Assoc [ ("level", stages) ] -> Level (list stage "level" stages)
  | `Assoc [ ("lower", loads) ] -> Lower (list dyadic "lower" loads)
  | `Assoc [ ("covered", index) ] -> Covered (integer "covered" index)
  | `Assoc [ ("between", json) ] when version > 1 ->
      let first, second = pair integer integer "between" json in
      Between (first, second)
  | `Assoc [ ("count", json) ] when version > 1 ->
      let found = members "count" [ "sizes"; "stages" ] json in
      Count (member found "sizes" (list size), member found "stages" (list count_stage))
  | `Assoc [ ("sets", json) ] when version > 1 ->
      let found = members "sets" [ "sets"; "tree" ] json in
      Sets (member found "sets" (list (pair integer integer)), member found "tree" (list node))
  | _ -> fail "%s: expected a step of version %d" key version

let run key json : Proved.run =
  let found = members (key ^ ": a run") [ "jobs"; "offers"; "samples" ] json in
  {
    run_jobs = member found "jobs" integer;
    run_offers = member found "offers" (list (pair dyadic dyadic));
    run_samples = member found "samples" (list dyadic);
  }

let machine_count key json =
  let count = integer key json in
  if Z.gt count (Z.of_int max_machines) then fail "%s: past the limit of %d" key max_machines;
  Z.to_int count

let machines key json : Proved.nat =
  let rec unary n so_far = if n = 0 then so_far else unary (n - 1) (Proved.S so_far) in
  unary (machine_count key json) O

let optional read key = function `Null -> None | json -> Some (read key json)

let version_of = function
  | `Assoc found -> (
      match List.assoc_opt "version" found with
      | Some (`Int ((1 | 2) as version)) -> version
      | _ -> fail "version: only 1 and 2 are known")
  | _ -> fail "a certificate must be an object"

let keys version =
  [ "version"; "machines"; "t0"; "rates"; "schedule"; "total"; "lower_bound"; "epsilon"; "roots" ]
  @ (if version = 1 then [ "prices"; "samples" ] else [ "runs" ])
  @ [ "layers" ]

let certificate json : Proved.certificate =
  let version = version_of json in
  let found = members "a certificate" (keys version) json in
  let field key read = member found key read in
  {
    instance_of =
      {
        machines = field "machines" machines;
        t0 = field "t0" fraction;
        rates = field "rates" (list fraction);
      };
    positions = field "schedule" (list (list integer));
    total = field "total" fraction;
    lower_bound = field "lower_bound" fraction;
    epsilon_of = field "epsilon" (optional fraction);
    roots = field "roots" (list dyadic);
    prices_of =
      (if version = 1 then
         JobPrices (field "prices" (list dyadic), field "samples" (list (list dyadic)))
       else Runs (field "runs" (list run)));
    layers = field "layers" (list (list (step version)));
  }

(* The variants, whose format is in docs/variant-certificates.md. *)

let objectives : (string * Proved.objective) list =
  [
    ("total-completion", TotalCompletion);
    ("weighted-completion", WeightedCompletion);
    ("makespan", Makespan);
    ("total-load", TotalLoad);
  ]

let objective key = function
  | `String name when List.mem_assoc name objectives -> List.assoc name objectives
  | _ -> fail "%s: expected one of %s" key (String.concat ", " (List.map fst objectives))

let boolean key = function `Bool truth -> truth | _ -> fail "%s: expected true or false" key

let fraction_for_each owner count key json =
  let numbers = list fraction key json in
  if List.length numbers <> count then fail "%s: expected one fraction for each %s" key owner;
  numbers

let variant found : Proved.variant =
  let goal = member found "objective" objective and rates = member found "rates" (list fraction) in
  let for_each_job key default =
    match member_if_present found key (fraction_for_each "job" (List.length rates)) with
    | Some numbers -> numbers
    | None -> List.map (Fun.const { Proved.qnum = default; qden = Z.one }) rates
  in
  let job job_rate (job_base_time, job_weight) = { Proved.job_rate; job_base_time; job_weight } in
  if goal <> WeightedCompletion && List.mem_assoc "weights" found then
    fail "weights: only weighted-completion has them";
  let machines = member found "machines" machine_count in
  let others = List.combine (for_each_job "base_times" Z.zero) (for_each_job "weights" Z.one) in
  {
    goal;
    start_times = member found "t0" (fraction_for_each "machine" machines);
    job_list = List.map2 job rates others;
  }

let grain key json : Proved.grain =
  let found = members key [ "time"; "weight"; "proved" ] json in
  let field key = member found key fraction in
  { time_grain = field "time"; weight_grain = field "weight"; proved_bound = field "proved" }

let table key json : Proved.table =
  let found = members key [ "prices"; "samples" ] json in
  {
    table_prices = member found "prices" (list dyadic);
    table_samples = member found "samples" (list (list dyadic));
  }

let search_step key : Yojson.Safe.t -> Proved.search_step = function
  | `String "sum" -> BySum
  | `String "price" -> ByPrice
  | `String "fit" -> ByFit
  | `String "branch" -> ByBranching
  | `Assoc [ ("covered", index) ] -> CoveredBy (integer "covered" index)
  | _ -> fail "%s: expected a step: sum, price, fit, branch or covered" key

let tier key json : Proved.tier =
  let found = members (key ^ ": a tier") [ "machines"; "base"; "clock" ] json in
  let field key read = member found key read in
  {
    tier_machines = field "machines" size;
    tier_base = field "base" dyadic;
    tier_clock = field "clock" dyadic;
  }

let counting key json : Proved.counting =
  let found = members key [ "sizes"; "shares"; "tiers" ] json in
  {
    job_sizes = member found "sizes" (list size);
    machine_shares = member found "shares" (list size);
    tiers_of = member found "tiers" (list tier);
  }

let rule key : Yojson.Safe.t -> Proved.rule = function
  | `Assoc [ ("fluid", levels) ] -> FluidRule (list dyadic "fluid" levels)
  | `Assoc [ ("product", json) ] ->
      let keys = [ "time_shift"; "weight_shift"; "head"; "tail"; "root" ] in
      let found = members ~may_have:[ "count" ] "product" keys json in
      let field key read = member found key read in
      ProductRule
        ( field "time_shift" fraction,
          field "weight_shift" fraction,
          field "head" table,
          field "tail" table,
          field "root" dyadic,
          member_if_present found "count" counting )
  | `Assoc [ ("search", json) ] ->
      let found = members ~may_have:[ "price"; "fit" ] "search" [ "backward"; "layers" ] json in
      SearchRule
        ( member found "backward" boolean,
          member_if_present found "price" table,
          member_if_present found "fit" table,
          member found "layers" (list (list search_step)) )
  | _ -> fail "%s: expected a rule: fluid, product or search" key

let variant_certificate json : Proved.variant_certificate =
  if version_of json <> 2 then fail "version: a variant needs version 2";
  let keys =
    [ "version"; "objective"; "machines"; "t0"; "rates"; "schedule"; "total"; "value" ]
    @ [ "lower_bound"; "epsilon"; "order"; "rule" ]
  in
  let may_have = [ "base_times"; "weights"; "grain" ] in
  let found = members ~may_have "the certificate of a variant" keys json in
  let field key read = member found key read in
  {
    variant_of = variant found;
    stated_positions = field "schedule" (list (list integer));
    stated_total = field "total" fraction;
    stated_value = field "value" fraction;
    stated_bound = field "lower_bound" fraction;
    stated_epsilon = field "epsilon" (optional fraction);
    grain_of = member_if_present found "grain" grain;
    order_of = field "order" (list integer);
    rule_of = field "rule" rule;
  }

(* Files. *)

let contents path =
  let channel = open_in_bin path and text = Buffer.create 65536 in
  match Buffer.add_channel text channel (max_bytes + 1) with
  | () -> fail "the file is past the limit of %d MiB" (max_bytes lsr 20)
  | exception End_of_file -> Buffer.contents text

(* Editors on Windows put one in front. *)
let without_byte_order_mark text =
  if String.starts_with ~prefix:"\xEF\xBB\xBF" text then String.sub text 3 (String.length text - 3)
  else text

let read path =
  match Yojson.Safe.from_string (without_byte_order_mark (contents path)) with
  | `Assoc found as json when List.mem_assoc "objective" found -> Variant (variant_certificate json)
  | json -> Paper (certificate json)
  | exception Sys_error cause -> fail "cannot be read (%s)" cause
  | exception Yojson.Json_error cause ->
      fail "not JSON: %s" (String.map (fun c -> if c < ' ' then ' ' else c) cause)
