(** * Working with results: what follows from [Ok], and what all kinds of documents share *)
From Coq Require Import String ZArith QArith List Bool.
From Switchbound Require Import Statement ClaimStatement Json Reading.
Import ListNotations.
Local Open Scope string_scope.
Local Open Scope list_scope.
Local Open Scope Z_scope.

Lemma bind_ok {A B} (first : result A) (next : A -> result B) b :
  bind first next = Ok b -> exists a, first = Ok a /\ next a = Ok b.
Proof. destruct first; try discriminate. eauto. Qed.

Lemma insist_ok {A} (test : bool) why (next : result A) a :
  (insist test else why in next) = Ok a -> test = true /\ next = Ok a.
Proof. now destruct test. Qed.

(** These step over the first "let*" or "insist" of a hypothesis H : ... = Ok _. *)
Tactic Notation "step" hyp(H) "as" simple_intropattern(value) simple_intropattern(Fact) :=
  apply bind_ok in H as (value & Fact & H); cbv beta iota zeta in H.
Tactic Notation "step" hyp(H) "as" simple_intropattern(Fact) :=
  apply insist_ok in H as (Fact & H).

Lemma each_ok {A B} (read : A -> result B) l l' :
  each read l = Ok l' -> Forall2 (fun a b => read a = Ok b) l l'.
Proof.
  enough (Onto : forall done, each_onto read l done = Ok l' ->
            exists new, l' = rev done ++ new /\ Forall2 (fun a b => read a = Ok b) l new).
  { now intros (new & -> & Read)%Onto. }
  induction l as [|a l IH]; intros done Read; simpl in Read.
  - exists []. injection Read as <-. unfold rev'. now rewrite <- rev_alt, app_nil_r.
  - step Read as b First. apply IH in Read as (new & -> & Rest).
    exists (b :: new). simpl. rewrite <- app_assoc. auto.
Qed.

(** Every entry passes a check. A rejection counts even after an entry that is undecided. *)
Fixpoint each_decided {A} (check : A -> result unit) (l : list A) : result unit :=
  match l with
  | [] => Ok tt
  | a :: rest =>
      match check a with
      | Ok _ => each_decided check rest
      | Undecided why => let* _ := each_decided check rest in Undecided why
      | Rejected why => Rejected why
      end
  end.

Lemma each_decided_ok {A} (check : A -> result unit) l done :
  each_decided check l = Ok done -> forall a, In a l -> check a = Ok tt.
Proof.
  induction l as [|b l IH]; [easy|]. simpl. destruct (check b) as [[]| |] eqn:First; intros Rest.
  - intros a [<-|Later]; auto.
  - discriminate.
  - now step Rest as ? _.
Qed.

(** Every entry passes the test, or the first that does not is named. *)
Definition all_pass {A} (test : A -> bool) (l : list A) (why : A -> message) : result unit :=
  match find (fun a => negb (test a)) l with Some a => Rejected (why a) | None => Ok tt end.

Lemma all_pass_ok {A} (test : A -> bool) l why done :
  all_pass test l why = Ok done -> forall a, In a l -> test a = true.
Proof.
  unfold all_pass. destruct find eqn:Found; [discriminate|]. intros _ a Listed.
  now apply negb_false_iff, (find_none _ _ Found).
Qed.

(** A check gives a sentence for the verdict, and is sound if the claim then holds. *)
Definition sound {C} (check : json -> result message) read (holds : C -> Prop) : Prop :=
  forall document sentence, check document = Ok sentence -> claims read holds document.

Definition is_ok {A} (r : result A) : bool := match r with Ok _ => true | _ => false end.

(** This proves an exported theorem. Coq computes both premises. *)
Lemma by_checking {C check read} {holds : C -> Prop} (Sound : sound check read holds) document claim :
  read document = Ok claim -> is_ok (check document) = true -> holds claim.
Proof.
  intros Read Accepted. destruct (check document) eqn:Checked; try discriminate.
  destruct (Sound _ _ Checked) as (claim' & Read' & Holds). congruence.
Qed.

(** ** Checks of form, on which no proof rests *)

Definition only_keys (keys : list string) (object : json) : result unit :=
  match object with
  | Object fields => all_pass (fun key => existsb (String.eqb key) keys) (map fst fields)
                       (fun key => << "the key "; quoted key; " is unknown" >>)
  | _ => Rejected << quoted object; " is not an object" >>
  end.

(** A further key in the claim would be a claim that nobody checked. *)
Definition claim_keys (keys : list string) (document : json) : result unit :=
  let* claim := field "claim" document in only_keys keys claim.

(** The format 2 rejects an unknown key anywhere. The format 1 ignores it. *)
Definition known_keys (document : json) (keys : list string) (object : json) : result unit :=
  if in_format_2 document then only_keys keys object else Ok tt.

Definition network_keys : list string :=
  ["format"; "kind"; "claim"; "sweep"; "lambda"; "nodes"; "edges"; "weights"; "thresholds"; "stubborn"].

Definition same (name : string) (claimed found : Z) : result unit :=
  insist claimed =? found
  else << "the claim has "; name; " = "; claimed; ", but the evidence gives "; found >> in Ok tt.

Lemma same_ok name claimed found done : same name claimed found = Ok done -> claimed = found.
Proof. now intros [Equal%Z.eqb_eq _]%insist_ok. Qed.

(** ** Words for a verdict *)

Definition process_name (p : process) : string :=
  match p with Majority => "majority" | Minority => "minority" end.

(** The rule, and what the document has beyond the paper's process. *)
Definition setting (document : json) (r : rule) : message :=
  let named key (name : string) :=
    if optional key document then if in_format_2 document then [name] else [] else [] in
  let extras :=
    named "weights" "weights" ++ named "thresholds" "own thresholds" ++ named "stubborn" "stubborn nodes" in
  let lambda := match r with
    | RuleI => << " at lambda = basic" >>
    | RuleII lambda => << " at lambda = "; Qnum lambda; "/"; QDen lambda >>
    | _ => []
    end in
  match lambda, extras with
  | [], [] => << " without a rule" >>
  | _, [] => lambda
  | [], _ => << " with "; String.concat " and " extras >>
  | _, _ => lambda ++ << ", with "; String.concat " and " extras >>
  end.
