"""spidget demo: speech through the car model, a list change, and error rates."""

from evaluation_ui.driver import evaluate
from evaluation_ui.manifest import read_manifest
from evaluation_ui.rates import summarise
from evaluation_ui.setup import Setup, load_setup
from spidget.commands.evaluate import print_rates
from spidget.commands.terminal import describe, err, out
from spidget.session import Session, load
from spidget.shipped import MODELS, find_model

_CLIPS = MODELS / "demo"
_NEW_CONTACT = "Zhivorad Quenneville"


def _play(session: Session, clip: str) -> None:
    turn = session.hear(_CLIPS / f"{clip}.flac")
    out.print(f"  {clip}.flac: {turn.n_best[0].text if turn.n_best else ''!r}")
    out.print(f"    {describe(turn)}", style="cyan")
    out.print(f"    car: {turn.prompt}", style="green")


def run() -> None:
    err.print("The first start compiles the search, which takes some seconds.", style="dim")
    session = load("car")
    out.print("1. Synthetic speech through the car model", style="bold")
    for clip in ("call", "radio", "weather"):
        _play(session, clip)
    out.print("\n2. A name that is not in the contacts", style="bold")
    _play(session, "new-contact")
    out.print(f'  session.datapool["contacts"].append("{_NEW_CONTACT}")')
    session.datapool["contacts"].append(_NEW_CONTACT)
    _play(session, "new-contact")
    out.print("\n3. Error rates on the synthetic clips, with 95% intervals", style="bold")
    setup = Setup(find_model("car"))
    items = read_manifest(_CLIPS / "manifest.csv", load_setup(setup)[0])
    print_rates([summarise(list(evaluate(setup, items)))])
    out.print("\nNext: spidget run car")
