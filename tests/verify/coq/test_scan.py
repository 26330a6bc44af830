"""The scan finds each forbidden command, wherever Coq would read it, and nowhere else."""

import pytest

from switchbound.verify.coq import check_proofs
from switchbound.verify.coq.manifest import SHIPPED
from switchbound.verify.coq.scan import offence


def test_no_shipped_file_has_a_forbidden_command():
    found = {path.name: offence(path.read_text("utf-8")) for path in SHIPPED.rglob("*.v")}
    assert set(found.values()) == {None}, found


@pytest.mark.parametrize(
    "text",
    [
        "Proof. admit. Qed.",
        "Admitted.",
        "Admit Obligations.",
        "Local Axiom wish : False.",
        "Parameter Inline loop : False.",
        "Declare Instance wish : Empty.",
        "Unset Guard Checking.",
        "#[local] Unset\n  Positivity\tChecking.",
        "Unset(* why *)Universe (* not (* ? *) *) Checking.",
        "#[bypass_check(guard)] Fixpoint loop (n : nat) : False := loop n.",
        "#[local,bypass_check(positivity=yes)] Inductive bad := wrap : (bad -> False) -> bad.",
        "Set Definitional UIP.",
        'Load "elsewhere".',
        'Declare ML Module "plugin".',
        'Add Rec LoadPath "/" as Elsewhere.',
        'Check "(*". Unset Guard Checking. Check "*)".',
        'Check "a""(*". Unset Guard Checking. (* *)',
        '(* "(*" *) Unset Guard Checking. (* "*)" *)',
        "Ltac tidy := (simpl in *). Admitted. (* *)",
    ],
)
def test_a_forbidden_command_is_found(text):
    assert offence(text)


@pytest.mark.parametrize(
    "text",
    [
        "(* Never write Admitted, (* or Axiom, *) or Unset Guard Checking. *)",
        '(* "*)" Admitted *)',
        'idtac "admit".',
        "Lemma admits : admit' = no_admit.",
        "Set Guard Checking. Unset Printing Notations. Set Primitive Projections.",
        "Declare Scope mine. Section S. Variable x : nat. Hypothesis H : x = 0. End S.",
    ],
)
def test_harmless_text_passes(text):
    assert offence(text) is None


def test_the_first_command_is_named_with_its_line():
    found = offence("(* one\ntwo *)\nUnset Guard\nChecking.\nAdmitted.")
    assert found == "`Unset Guard Checking` in line 3 switches off one of Coq's checks"


def test_a_theorem_fails_if_a_file_that_it_loads_does_whatever_coq_says(toy, fake_coq):
    content = 'touch "${file}o"; echo Closed under the global context > Audit.out'
    fake_coq(content, needs="proofs/Loaded.vo")
    folder = toy()
    (folder / "Loaded.v").write_text("")
    (folder / "Spare.v").write_text("Unset Guard Checking.")
    assert check_proofs(["coq-hard"], folder=folder, rule=False).status == "proved"
    assert check_proofs(folder=folder, rule=False).status == "failed"
    (folder / "Loaded.v").write_text("Unset Guard Checking.")
    (verdict,) = check_proofs(["coq-hard"], folder=folder, rule=False).verdicts
    assert verdict.status == "failed"
    assert verdict.reason.startswith("Switchbound.Loaded is rejected")
