(* What checking a certificate will cost, known before any of it is done. It follows
   src/certificate/work.rs, so that both checkers take on the same files. It can withhold a
   verdict but never change one, so nothing here is trusted. *)

(* Proved has a module of this name too. *)
module Zarith = Z
open Proved

let limit = 3e10

(* Numbers that together take more bytes than this count as too much work. *)
let max_bytes = float (512 lsl 20)

(* All figures are floats. *)
let ( + ), ( * ), ( / ), ( - ) = (( +. ), ( *. ), ( /. ), ( -. ))
let max, min = (Float.max, Float.min)
let count items = float (List.length items)
let sum_of f = List.fold_left (fun sum item -> sum + f item) 0.
let max_of f = List.fold_left (fun most item -> max most (f item)) 0.
let whole = Big_int_Z.float_of_big_int
let bits z = float (Zarith.numbits z)
let fraction_bits q = bits q.qnum + bits q.qden
let mantissa_bits x = bits x.mantissa.qnum

(* The bits it takes to write a dyadic out in full, which adding 1 to it does. *)
let extent x = mantissa_bits x + Float.abs (whole x.exponent)

(* A few products and sums of numbers of this size, with their allocations. *)
let operation bits = 100. + ((bits / 64.) ** 1.5)

(* Reading a table of the runs at a load of some size. Each product has one short side. *)
let lookup_in runs =
  let largest size =
    let offer (factor, price) = max (size factor) (size price) in
    max_of (fun run -> max (max_of offer run.run_offers) (max_of size run.run_samples)) runs
  in
  let widest, mantissa = (largest extent, largest mantissa_bits) in
  if 2. * widest > max_bytes then Fun.const infinity
  else fun bits -> 130. + ((widest + bits) / 128. * sqrt (2. + ((mantissa + bits) / 64.)))

let run_work lookup factor_bits run =
  let rec samples sum = function
    | x :: (y :: _ as later) ->
        let distance = Float.abs (whole y.exponent - whole x.exponent) in
        samples (sum + lookup (if mantissa_bits x = 0. then 0. else distance)) later
    | _ -> sum
  in
  ((count run.run_offers + 1.) * samples (lookup 0.) run.run_samples)
  + (whole run.run_jobs * lookup factor_bits)

let level_work machines bits stages =
  let largest size = max_of (fun s -> max_of size (s.stage_root :: s.waiting_shares)) stages in
  let words = (largest mantissa_bits + bits) / 64. in
  count stages * machines * (operation (bits + largest extent) + (machines * words * (1. + words)))

let count_work factor_bits sizes stages =
  let change (sum, before) size =
    let size = whole size in
    let degree = if size >= before then size - before else size in
    (sum + (100. * Float.log2 (degree + 1.)), size)
  in
  let jobs = (count sizes * operation factor_bits) + fst (List.fold_left change (0., 0.) sizes) in
  let total_size = sum_of whole sizes in
  let stage s =
    (* The exponent of a power must fit in a word. *)
    if (extent s.base + 1.) * total_size > 1e18 then infinity
    else jobs + (200. * operation (max_of extent [ s.base; s.high; s.low ]))
  in
  sum_of stage stages

(* The work of reading the list, the longest cost, and the most kinds in a set. *)
let list_work lookup kind_bits paid_bits sets =
  let kinds = Array.length kind_bits and widest_kind = Array.fold_left max 0. kind_bits in
  let scan kinds bits = (float kinds + 1.) * 2. * lookup (bits + widest_kind) in
  let known = Array.make (succ (List.length sets)) (0., 0., kinds) in
  let rec read number work = function
    | (parent, kind) :: later when whole parent < float number && whole kind < float kinds ->
        let bits, held, last = known.(Zarith.to_int parent) and kind = Zarith.to_int kind in
        let bits = bits + kind_bits.(kind) in
        known.(number) <- (bits, (if kind = last then held else held + 1.), kind);
        read (succ number) (work + scan kind bits) later
    | _ -> work
  in
  let work = read 1 (scan kinds paid_bits) sets in
  let most f = Array.fold_left (fun most set -> max most (f set)) 0. known in
  (work, most (fun (bits, _, _) -> bits), most (fun (_, held, _) -> held))

let sets_work lookup rates paid_bits sets nodes =
  let order p q = Zarith.(compare (p.qnum * q.qden) (q.qnum * p.qden)) in
  let kinds = Array.of_list (List.sort_uniq order rates) in
  let kind_bits = Array.map (fun rate -> fraction_bits rate + 1.) kinds in
  let listing, cost_bits, held = list_work lookup kind_bits paid_bits sets in
  let price_bits = max_of (function Prices (prices, _) -> max_of extent prices | _ -> 0.) nodes in
  let words = 2. + ((cost_bits + (2. * price_bits)) / 64.) in
  let visit (work, pending) node =
    match pending with
    | [] -> (work, [])
    | allowed :: others ->
        let per_set, per_kind, children =
          match node with
          | DeadEnd -> (held, 1., [])
          | Prices (_, left) ->
              let children = if whole left > 0. then [ min allowed (whole left) ] else [] in
              ((held + 3.) * (4. + (words / 4.)), 50. + words, children)
          | Use _ | Split _ -> ((2. * held) + 8., 1., [ allowed; allowed ])
        in
        ( work + (allowed * per_set)
          + (float (Array.length kinds) * per_kind)
          + operation paid_bits
          + (words * sqrt (paid_bits / 64.)),
          children @ others )
  in
  if (count sets + 1. + float (Array.length kinds)) * 16. * words > max_bytes then infinity
  else fst (List.fold_left visit (listing, [ count sets ]) nodes)

let estimate c =
  let { rates; t0; _ } = c.instance_of and machines = count c.positions in
  let sizes = List.rev_map (fun rate -> fraction_bits rate + 1.) rates in
  let sizes = List.sort (Fun.flip Float.compare) sizes in
  let widest_factor, all_factors, jobs = (max_of Fun.id sizes, sum_of Fun.id sizes, count sizes) in
  let bound_bits = fraction_bits c.lower_bound + fraction_bits t0 in
  let lookup = lookup_in (match c.prices_of with Runs runs -> runs | JobPrices _ -> []) in
  let tables, price_step =
    match c.prices_of with
    | Runs runs -> (sum_of (run_work lookup widest_factor) runs, fun bits _ -> lookup bits)
    | JobPrices (prices, samples) ->
        let widest = max_of (max_of extent) (prices :: samples) in
        ( sum_of count samples * 8. * operation (widest + widest_factor),
          fun bits loaded -> 4. * operation (bits + widest + (128. * loaded)) )
  in
  let step_work depth bits = function
    | Sum when depth > 0. -> max 0. (jobs - depth) * (operation widest_factor + (all_factors / 64.))
    | Price -> min machines (depth + 1.) * price_step bits (min machines depth)
    | Level stages -> level_work machines bits stages
    | Between _ -> machines * 3. * operation (3. * bits)
    | Count (sizes, stages) -> count_work widest_factor sizes stages
    | Sets (sets, nodes) when depth = 0. ->
        sets_work lookup rates (bound_bits + all_factors) sets nodes
    | Sum | Branch | Lower _ | Covered _ | Sets _ -> 0.
  in
  (* No sum of a state's loads is longer than [state_bits]. *)
  let layer (work, depth, state_bits, sizes) steps =
    let open_bits = max_of (function Lower loads -> max_of extent loads | _ -> 0.) steps in
    let bits = state_bits + open_bits in
    let step s = (bound_bits / 16.) + (machines * operation bits) + step_work depth bits s in
    let kept_bits = if List.memq Branch steps then state_bits else 0. in
    let placed, smaller = match sizes with [] -> (0., []) | size :: smaller -> (size, smaller) in
    (work + sum_of step steps, depth + 1., max kept_bits open_bits + placed, smaller)
  in
  let work, _, _, _ = List.fold_left layer (tables, 0., 0., sizes) c.layers in
  work

(* The variants. Exponents cost nothing here, as negligible terms are never written out. This keeps
   the main terms of src/certificate/general/work.rs, so that it takes on what the solver writes. *)

(* One product or sum of a long and a short number. *)
let product first second = 30. + (max first second / 64. * sqrt (1. + (min first second / 64.)))

let job_bits job = sum_of fraction_bits [ job.job_rate; job.job_base_time; job.job_weight ]

(* About the most bits that a sum of some of these has. *)
let sum_bits numbers =
  let denominators = List.sort_uniq Zarith.compare (List.rev_map (fun q -> q.qden) numbers) in
  sum_of bits denominators + max_of fraction_bits numbers

(* [f] of each item with its partner, as far as both lists go. *)
let rec paired f items partners =
  match (items, partners) with
  | item :: items, partner :: partners -> f item partner :: paired f items partners
  | _ -> []

let table_work jobs table =
  let prices = paired (fun job price -> job_bits job + mantissa_bits price) jobs table.table_prices in
  let row (bits, listed) (work, samples, mantissa) =
    let samples, own =
      if listed = [] then (samples, mantissa) else (count listed, max_of mantissa_bits listed)
    in
    (work + (8. * samples * operation (bits + max own mantissa)), samples, own)
  in
  let rows = paired (fun bits listed -> (bits, listed)) prices table.table_samples in
  let work, _, _ = List.fold_right row rows (0., 1., 0.) in
  work

let search_work starts goal_bits jobs tables layers =
  let machines = count starts and distinct_starts = count (List.sort_uniq Stdlib.compare starts) in
  let sums = max_of sum_bits [ starts; List.map (fun job -> job.job_rate) jobs ] in
  let sample_bits = max_of (fun t -> max_of (max_of mantissa_bits) t.table_samples) tables in
  let layer (work, depth, clock_bits, jobs) steps =
    let distinct = min machines (distinct_starts + depth) and beside = product clock_bits in
    let step = function
      | BySum -> 4. * (beside goal_bits + beside (sums + clock_bits))
      | ByPrice | ByFit -> (4. * beside goal_bits) + (distinct * beside sample_bits)
      | ByBranching | CoveredBy _ -> machines * clock_bits / 512.
    in
    let work = work + sum_of step steps + (count steps * ((2. * machines) + (8. * beside 0.))) in
    match jobs with
    | [] -> (work, depth, clock_bits, [])
    | job :: later ->
        let denominators = sum_of (fun q -> bits q.qden - 1.) [ job.job_rate; job.job_base_time ] in
        (work, depth + 1., clock_bits + bits job.job_rate.qnum + denominators, later)
  in
  let first_bits = max_of fraction_bits starts + max_of job_bits jobs in
  let work, _, _, _ = List.fold_left layer (0., 0., first_bits, jobs) layers in
  work + sum_of (table_work jobs) tables

let tiers_work prices { job_sizes; machine_shares; tiers_of } =
  let power degree = (1. + Float.log2 (whole degree + 1.)) * operation 256. in
  let numbers = sum_of power job_sizes + sum_of power machine_shares in
  let price_work = sum_of (fun price -> operation (mantissa_bits price)) prices in
  let tier t =
    let widest = max (extent t.tier_base) (extent t.tier_clock) in
    (* The exponent of a power must fit in a word. *)
    if (widest + 1.) * (sum_of whole job_sizes + count machine_shares) > 1e18 then infinity
    else
      let bits = mantissa_bits t.tier_base + mantissa_bits t.tier_clock in
      numbers + price_work + ((count job_sizes + count machine_shares) * product bits 128.)
  in
  if count tiers_of * numbers > limit then infinity else sum_of tier tiers_of

let estimate_variant c =
  let { goal; start_times; job_list } = c.variant_of in
  let all_jobs = Array.of_list job_list and machines = count start_times in
  let job position =
    if whole position < 1. || whole position > float (Array.length all_jobs) then None
    else Some all_jobs.(Int.pred (Zarith.to_int position))
  in
  let jobs = List.filter_map job c.order_of and start_bits = sum_bits start_times in
  let for_each jobs bits = sum_of (fun job -> 4. * product (job_bits job) bits) jobs in
  let bound, grain_work =
    match c.grain_of with
    | None -> (c.stated_bound, 0.)
    | Some g ->
        let bits = fraction_bits g.time_grain + fraction_bits g.weight_grain in
        (g.proved_bound, for_each job_list bits + (machines * product bits 0.))
  in
  let rule_work =
    match c.rule_of with
    | FluidRule levels ->
        let level job level =
          let bits = job_bits job + mantissa_bits level in
          (8. * operation bits) + (10. * product bits start_bits)
        in
        sum_of Fun.id (paired level jobs levels)
    | ProductRule (time_shift, weight_shift, head, tail, _, given) ->
        let prices = head.table_prices @ tail.table_prices in
        (* The exponent of a power must fit in a word. *)
        if machines * sum_of extent prices > 1e18 then infinity
        else
          sum_of (tiers_work prices) (Option.to_list given)
          + for_each jobs (fraction_bits time_shift + fraction_bits weight_shift)
          + table_work jobs head
          + table_work (List.rev jobs) tail
    | SearchRule (backward, price, fit, layers) ->
        let tables = Option.to_list price @ Option.to_list fit and goal_bits = fraction_bits bound in
        for_each jobs (if goal = Makespan then goal_bits else 0.)
        + search_work start_times goal_bits (if backward then List.rev jobs else jobs) tables layers
  in
  sum_of (fun job -> 10. * operation (job_bits job)) jobs + grain_work + rule_work
