(* From JSON to the record of Format.v. Trusted: the theorems are about the record. *)

exception Unreadable of string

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

(* The members of an object that has each of [keys] once, and no other. *)
let members what keys = function
  | `Assoc found when List.sort compare (List.rev_map fst found) = List.sort compare keys -> found
  | _ -> fail "%s must be an object with exactly the keys %s" what (String.concat ", " keys)

let member found key read = read key (List.assoc key found)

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

let machines key json : Proved.nat =
  let rec unary n so_far = if n = 0 then so_far else unary (n - 1) (Proved.S so_far) in
  let count = integer key json in
  if Z.gt count (Z.of_int max_machines) then fail "%s: past the limit of %d" key max_machines;
  unary (Z.to_int count) O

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
  | json -> certificate json
  | exception Sys_error cause -> fail "cannot be read (%s)" cause
  | exception Yojson.Json_error cause ->
      fail "not JSON: %s" (String.map (fun c -> if c < ' ' then ' ' else c) cause)
