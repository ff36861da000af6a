(* Runs the extracted checker on one file and words its verdict. *)

let rates_shown = 100

(* A short fraction in full; of a long one the leading digits, cut off and not rounded. *)
let show ({ qnum; qden } : Proved.q) =
  if Z.numbits qnum + Z.numbits qden <= 256 || Z.sign qnum = 0 then Q.to_string (Q.make qnum qden)
  else
    let shift = 22 + ((Z.numbits qden - Z.numbits qnum) * 301_029_996 / 1_000_000_000) in
    let ten_to power = Z.pow (Z.of_int 10) (max power 0) in
    let digits = Z.(to_string (qnum * ten_to shift / (qden * ten_to (Int.neg shift)))) in
    let exponent = String.length digits - 1 - shift in
    Printf.sprintf "%c.%s...e%d" digits.[0] (String.sub digits 1 19) exponent

let report (c : Proved.certificate) =
  let { t0; rates; _ } : Proved.instance = c.instance_of in
  let jobs = List.length rates in
  Printf.printf "accepted\ninstance: m = %d, n = %d, t0 = %s\nrates: %s%s\n"
    (List.length c.positions) jobs (show t0)
    (String.concat ", " (List.map show (List.filteri (fun job _ -> job < rates_shown) rates)))
    (if jobs > rates_shown then ", and the others in the file" else "");
  Printf.printf "proved: no schedule costs less than %s\n" (show c.lower_bound);
  Printf.printf "proved: the certificate's schedule costs %s\n" (show c.total);
  match c.epsilon_of with
  | Some epsilon when Z.sign epsilon.qnum = 0 -> print_endline "proved: it is optimal"
  | Some epsilon -> Printf.printf "proved: it costs at most 1 + %s times any other\n" (show epsilon)
  | None -> ()

let explain (c : Proved.certificate) : Proved.fault -> string = function
  | BadInstance -> "instance: it needs a machine, and t0 above 0"
  | BadSchedule -> "schedule: it must have one list for each machine, and each job once"
  | BadTotal -> "total: running the schedule gives another total"
  | BadEpsilon -> "epsilon: the total is not within 1+epsilon of the lower bound"
  | BadRoots -> "roots: one is too large, or there is not one for each t from m to n"
  | BadPrices -> (
      match c.prices_of with
      | JobPrices _ -> "prices: each job needs one price, and samples that ascend from 0"
      | Runs _ ->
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

let () =
  (* Each minor collection scans the stack, which long lists make deep. *)
  Gc.set { (Gc.get ()) with minor_heap_size = 4 lsl 20 };
  let path = Sys.argv.(1) in
  let stop status message =
    Printf.eprintf "check-certificate: %s: %s\n" path message;
    exit status
  in
  try
    let certificate = Reader.read path in
    if not (Work.estimate certificate <= Work.limit) then
      stop 2
        (Printf.sprintf "no verdict: past the limit on the work of checking (%.0e word operations)"
           Work.limit);
    match Proved.check certificate with
    | Accepted -> report certificate
    | Rejected fault -> stop 1 ("rejected at " ^ explain certificate fault)
  with
  | Reader.Unreadable cause -> stop 2 cause
  | Out_of_memory | Stack_overflow -> stop 2 "no verdict: past the limit on memory"
