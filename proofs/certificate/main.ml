(* Runs the extracted checker on one file and words its verdict. *)

let numbers_shown = 100

(* A short fraction in full; of a long one the leading digits, cut off and not rounded. *)
let show ({ qnum; qden } : Proved.q) =
  if Z.numbits qnum + Z.numbits qden <= 256 || Z.sign qnum = 0 then Q.to_string (Q.make qnum qden)
  else
    let shift = 22 + ((Z.numbits qden - Z.numbits qnum) * 301_029_996 / 1_000_000_000) in
    let ten_to power = Z.pow (Z.of_int 10) (max power 0) in
    let digits = Z.(to_string (qnum * ten_to shift / (qden * ten_to (Int.neg shift)))) in
    let exponent = String.length digits - 1 - shift in
    Printf.sprintf "%c.%s...e%d" digits.[0] (String.sub digits 1 19) exponent

let print_list key numbers =
  Printf.printf "%s: %s%s\n" key
    (String.concat ", " (List.map show (List.filteri (fun at _ -> at < numbers_shown) numbers)))
    (if List.length numbers > numbers_shown then ", and the others in the file" else "")

let print_ratio wording : Proved.q option -> unit = function
  | Some epsilon when Z.sign epsilon.qnum = 0 -> print_endline "proved: it is optimal"
  | Some epsilon ->
      Printf.printf "proved: %s at most 1 + %s times any other\n" wording (show epsilon)
  | None -> ()

let report_paper (c : Proved.certificate) =
  let { t0; rates; _ } : Proved.instance = c.instance_of in
  Printf.printf "accepted\ninstance: m = %d, n = %d, t0 = %s\n" (List.length c.positions)
    (List.length rates) (show t0);
  print_list "rates" rates;
  Printf.printf "proved: no schedule costs less than %s\n" (show c.lower_bound);
  Printf.printf "proved: the certificate's schedule costs %s\n" (show c.total);
  print_ratio "it costs" c.epsilon_of

let report_variant (c : Proved.variant_certificate) =
  let { goal; start_times; job_list } : Proved.variant = c.variant_of in
  let name, _ = List.find (fun (_, objective) -> objective = goal) Reader.objectives in
  let print_for_jobs key (number : Proved.job_data -> _) = print_list key (List.map number job_list) in
  Printf.printf "accepted\ninstance: m = %d, n = %d, objective = %s\n" (List.length start_times)
    (List.length job_list) name;
  print_list "t0" start_times;
  print_for_jobs "rates" (fun job -> job.job_rate);
  print_for_jobs "base times" (fun job -> job.job_base_time);
  if goal = WeightedCompletion then print_for_jobs "weights" (fun job -> job.job_weight);
  Printf.printf "proved: no schedule has a value below %s\n" (show c.stated_bound);
  Printf.printf "proved: the certificate's schedule has the value %s and the total %s\n"
    (show c.stated_value) (show c.stated_total);
  print_ratio "its value is" c.stated_epsilon

let explain (file : Reader.file) : Proved.fault -> string = function
  | BadInstance -> (
      match file with
      | Paper _ -> "instance: it needs a machine, and t0 above 0"
      | Variant _ -> "instance: it needs a machine and a job, and a base time above 0 if a t0 is 0")
  | BadSchedule -> "schedule: it must have one list for each machine, and each job once"
  | BadTotal -> "total: running the schedule gives another total"
  | BadEpsilon ->
      Printf.sprintf "epsilon: the %s is not within 1+epsilon of the lower bound"
        (match file with Paper _ -> "total" | Variant _ -> "value")
  | BadRoots -> "roots: one is too large, or there is not one for each t from m to n"
  | BadPrices -> (
      match file with
      | Paper { prices_of = JobPrices _; _ } ->
          "prices: each job needs one price, and samples that ascend from 0"
      | _ ->
          "runs: they must share out the jobs, with offers that ascend from between 1 and the \
           least factor, and samples that ascend from 0 to where no offer gains")
  | BadLayer layer ->
      Printf.sprintf "layer %s: it does not have one step for each state" (Z.to_string layer)
  | BadStep (layer, index) ->
      Printf.sprintf "layer %s, step %s: its rule does not prove the lower bound"
        (Z.to_string layer) (Z.to_string index)
  | BadSets ->
      "layer 0, step 0: a set is out of place or missing, or two jobs of one kind differ in price"
  | BadNode index ->
      Printf.sprintf "layer 0, step 0: node %s of the tree is wrong, missing or left over"
        (Z.to_string index)
  | BadEnding -> "layers: they must end exactly when no state is open, with at most n + 1"
  | BadValue -> "value: running the schedule gives another value"
  | BadGrain -> "grain: a number of the instance is no multiple of it, or the lower bound is too high"
  | BadOrder -> "order: it must list distinct jobs, of which each may precede the next"
  | BadLevel index ->
      Printf.sprintf "fluid: level %s falls, rises too far, is missing or is left over"
        (Z.to_string index)
  | BadTable ->
      "rule: a table needs, for each job, samples that ascend from 0 and a price, which is above 0 \
       in the product rule; only the makespan may have the table fit"
  | BadShifts -> "product: the shifts do not suit a job of the head or the tail"
  | BadRoot -> "product: the root is too large, or the clocks do not fall and stay above 0"
  | BadCount ->
      "product, count: it needs a size for each job, a share of them for each machine, and tiers that \
       hold"
  | BadDirection -> "search: it may run backward only for a sum, with one common start"
  | BadBound -> "rule: it does not prove the lower bound"

let () =
  (* Each minor collection scans the stack, which long lists make deep. *)
  Gc.set { (Gc.get ()) with minor_heap_size = 4 lsl 20 };
  let path = Sys.argv.(1) in
  let stop status message =
    Printf.eprintf "check-certificate: %s: %s\n" path message;
    exit status
  in
  try
    let file = Reader.read path in
    let work, check, report =
      match file with
      | Paper c -> (Work.estimate c, lazy (Proved.check c), lazy (report_paper c))
      | Variant c -> (Work.estimate_variant c, lazy (Proved.check_variant c), lazy (report_variant c))
    in
    if not (work <= Work.limit) then
      stop 2
        (Printf.sprintf "no verdict: past the limit on the work of checking (%.0e word operations)"
           Work.limit);
    match Lazy.force check with
    | Accepted -> Lazy.force report
    (* ptct check cannot read a variant whose instance is not valid. *)
    | Rejected BadInstance when Reader.is_variant file -> stop 2 (explain file BadInstance)
    | Rejected fault -> stop 1 ("rejected at " ^ explain file fault)
  with
  | Reader.Unreadable cause -> stop 2 cause
  | Out_of_memory | Stack_overflow -> stop 2 "no verdict: past the limit on memory"
