"""With the real Coq: a sound proof passes, and each way of cheating fails."""

import pytest

from switchbound.support.errors import InputError
from switchbound.verify.coq import STANDARD_AXIOMS, build, check_proofs

pytestmark = pytest.mark.tools

HARD = "Definition hard_holds : hard := fun n => eq_sym (plus_n_O n)."


def test_sound_proofs_pass_and_leave_nothing_behind(toy, scratch):
    folder = toy()
    before = sorted(folder.rglob("*"))
    steps = []
    report = check_proofs(
        folder=folder, rule=False, coqchk=True, progress=lambda *step: steps.append(step)
    )
    assert report.status == "proved"
    assert report.axioms == ()
    assert report.to_json()["proved"] == 2
    assert steps == sorted(steps)
    assert steps[-1] == (3, 3)
    assert sorted(folder.rglob("*")) == before
    assert not list(scratch.iterdir())


def test_a_standard_axiom_is_reported_and_allowed(toy):
    proof = """From Coq Require Import Classical_Prop.
        Theorem hard_holds : hard.
        Proof. apply NNPP. intros No. apply No. intros n. symmetry. apply plus_n_O. Qed."""
    report = check_proofs(folder=toy(proof), rule=False)
    assert report.status == "proved"
    assert report.axioms == ("Classical_Prop.classic",)
    assert set(report.axioms) <= set(STANDARD_AXIOMS)


CHEATS = {
    "a wrong proof": ("Theorem hard_holds : hard. Proof. easy_mistake. Qed.", "Hard.v"),
    "an admitted theorem": ("Theorem hard_holds : hard. Admitted.", "Hard.hard_holds"),
    "an admitted step": (
        "Lemma step : hard. Admitted. Theorem hard_holds : hard. Proof. exact step. Qed.",
        "Hard.step",
    ),
    "an axiom of our own": ("Axiom wish : hard. Definition hard_holds := wish.", "Hard.wish"),
    "an axiom under a standard name": (
        """Module Classical_Prop. Axiom classic : hard. End Classical_Prop.
        Definition hard_holds := Classical_Prop.classic.""",
        "Classical_Prop.classic",
    ),
    "another axiom of the standard library": (
        """From Coq Require Import ProofIrrelevance.
        Definition hard_holds : hard :=
          let _ := proof_irrelevance in fun n => eq_sym (plus_n_O n).""",
        "proof_irrelevance",
    ),
    "a weaker statement": ("Theorem hard_holds : 0 + 0 = 0. Proof. easy. Qed.", "expected"),
    "an extra premise": ("Theorem hard_holds : False -> hard. Proof. easy. Qed.", "expected"),
    "a statement of the same name": (
        "Definition hard := True. Theorem hard_holds : hard. Proof. easy. Qed.",
        "expected",
    ),
    "no theorem": ("", "hard_holds"),
    "a circular proof": (
        """Unset Guard Checking.
        Fixpoint loop (n : nat) {struct n} : hard := loop n.
        Definition hard_holds := loop 0.""",
        "Hard.loop",
    ),
}


@pytest.mark.parametrize("cheat", CHEATS)
def test_a_cheat_fails_and_the_other_theorem_stands(toy, cheat):
    text, clue = CHEATS[cheat]
    report = check_proofs(folder=toy(text), rule=False)
    easy, hard = report.verdicts
    assert report.status == "failed"
    assert easy.status == "proved"
    assert hard.status == "failed"
    assert clue in hard.reason


def test_a_file_named_like_the_standard_library_brings_no_standard_axiom(toy):
    folder = toy(
        "From Switchbound Require Import Classical_Prop. Definition hard_holds := classic."
    )
    (folder / "Classical_Prop.v").write_text("Axiom classic : forall n : nat, n + 0 = n.\n")
    hard = check_proofs(folder=folder, rule=False).verdicts[1]
    assert hard.axioms == ("Classical_Prop.classic",)
    assert hard.status == "failed"


def test_coqchk_finds_an_axiom_that_no_theorem_uses(toy):
    folder = toy()
    with (folder / "Hard.v").open("a") as file:
        file.write("Axiom spare : False.\n")
    report = check_proofs(folder=folder, rule=False, coqchk=True)
    assert report.status == "failed"
    assert "Switchbound.Hard.spare" in report.verdicts[1].reason


# In Coq 8.16, the list of assumptions of this proof is empty.
INLINED_LOOP = """
Module Type Loop. Parameter Inline loop : nat -> False. End Loop.
Module Unguarded.
  Unset Guard Checking.
  Definition loop : nat -> False := fix loop (n : nat) {struct n} : False := loop n.
End Unguarded.
Module Use (L : Loop). Definition proof : hard := False_ind _ (L.loop 0). End Use.
Module Used := Use Unguarded.
Definition hard_holds := Used.proof.
"""


def test_a_loop_that_is_inlined_through_a_functor_is_rejected(toy):
    report = check_proofs(folder=toy(INLINED_LOOP), rule=False)
    assert [verdict.status for verdict in report.verdicts] == ["proved", "failed"]
    assert "Switchbound.Hard is rejected" in report.rejected[0]


@pytest.mark.parametrize(
    "text",
    [
        INLINED_LOOP,
        f"{HARD} Unset Guard Checking. Fixpoint loop (n : nat) {{struct n}} : False := loop n.",
        f"{HARD} Unset Positivity Checking. Inductive bad := wrap : (bad -> False) -> bad.",
        f"{HARD} Unset Universe Checking. Definition all := Type. Definition self : all := all.",
    ],
    ids=["a type error", "guard", "positivity", "universes"],
)
def test_coqchk_rejects_an_unchecked_definition_without_the_scan(toy, monkeypatch, text):
    monkeypatch.setattr(build, "offence", lambda text: None)
    report = check_proofs(["coq-hard"], folder=toy(text), rule=False, coqchk=True)
    assert report.status == "failed"


def test_a_broken_file_fails_the_whole_check_but_not_a_selection(toy):
    folder = toy()
    (folder / "Examples.v").write_text("Example wrong : 0 = 1. Proof. reflexivity. Qed.\n")
    report = check_proofs(folder=folder, rule=False)
    assert report.status == "failed"
    assert "Examples.v" in report.rejected[0]
    assert check_proofs(["coq-hard"], folder=folder, rule=False).status == "proved"


def test_a_broken_file_fails_all_that_loads_it(toy):
    folder = toy()
    (folder / "deep" / "Easy.v").write_text("Nonsense.\n")
    report = check_proofs(folder=folder, rule=False)
    assert [verdict.status for verdict in report.verdicts] == ["failed", "failed"]
    assert len(report.rejected) == 1


def test_a_missing_module_is_named(toy):
    folder = toy()
    (folder / "Hard.v").unlink()
    with pytest.raises(InputError, match=r"Switchbound\.Hard"):
        check_proofs(folder=folder, rule=False)
