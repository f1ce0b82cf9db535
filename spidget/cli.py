"""The command line: its arguments, and how errors reach the user."""

import gc
import logging
import math
import os
import re
import sys
from pathlib import Path
from typing import Annotated

import typer

from recognizer.errors import SpidgetError

app = typer.Typer(
    help="Offline spoken dialogs from a YAML talk model.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

Model = Annotated[
    str, typer.Argument(metavar="MODEL", help="A file, or a shipped model such as car.")
]
Lists = Annotated[
    list[str] | None,
    typer.Option(
        "--set", metavar="KEY=FILE", help="Replace a datapool list. Add #COLUMN for a table."
    ),
]
FirstBest = Annotated[
    bool, typer.Option("--first-best", help="Match slots in the first hypothesis only.")
]


@app.command()
def demo() -> None:
    """Speech through the car model, a list change, and error rates. Needs no microphone."""
    from spidget.commands import demo

    demo.run()


@app.command()
def check(model: Model, lists: Lists = None) -> None:
    """Validate a talk model, and warn of likely mistakes."""
    from spidget.commands import arguments, check

    check.check(arguments.open_model(model, lists or [], warn=False))  # It gives them itself.


@app.command()
def recognize(
    model: Model,
    audio: Annotated[
        list[str] | None, typer.Argument(metavar="[AUDIO]...", help="Recordings.")
    ] = None,
    text: Annotated[
        list[str] | None, typer.Option(help="A typed utterance. May be repeated.")
    ] = None,
    json: Annotated[
        bool, typer.Option("--json", help="Print a line of JSON for each input.")
    ] = False,
    lists: Lists = None,
    first_best: FirstBest = False,
) -> None:
    """Find the intent and slots of each input on its own, in the initial talk."""
    from spidget.commands import recognize, terminal

    if not audio and not text:
        raise typer.BadParameter("give a recording or --text")
    setup = terminal.setup_of(model, lists or [], first_best)
    raise typer.Exit(0 if recognize.recognize(setup, audio or [], text or [], json) else 1)


@app.command()
def run(
    model: Model,
    lists: Lists = None,
    keyboard: Annotated[bool, typer.Option("--keyboard", help="Type instead of speaking.")] = False,
    hands_free: Annotated[
        bool, typer.Option("--hands-free", help="Listen all the time, with no talk key.")
    ] = False,
    barge_in: Annotated[
        bool, typer.Option("--barge-in", help="Hands-free, and listen during prompts too.")
    ] = False,
    channels: Annotated[
        int, typer.Option(min=1, max=32, help="Microphones on the device. The clearest is used.")
    ] = 1,
    device: Annotated[
        str | None, typer.Option(help="The microphone's number or part of its name.")
    ] = None,
    mute: Annotated[
        bool, typer.Option("--mute", help="Print prompts without speaking them.")
    ] = False,
) -> None:
    """Hold a dialog by microphone or keyboard."""
    from spidget.commands import arguments, live

    options = live.Options(keyboard, hands_free or barge_in, barge_in, device, channels, mute)
    live.run(arguments.open_model(model, lists or []), options)


@app.command()
def devices() -> None:
    """List the microphones."""
    from spidget.commands import live

    live.list_devices()


@app.command()
def prepare(
    models: Annotated[
        list[str] | None, typer.Argument(metavar="[MODEL]...", help="Talk models to be used.")
    ] = None,
    to: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="For $SPIDGET_CACHE. By default into the installation."),
    ] = None,
    lists: Lists = None,
) -> None:
    """Fill the caches now, such as when a read-only image is built."""
    from spidget.commands import prepare

    prepare.prepare(models or [], lists or [], to)


@app.command()
def evaluate(
    model: Model,
    manifest: Annotated[
        Path, typer.Argument(metavar="MANIFEST", help="A table, or a Kaldi data folder.")
    ],
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where the results go.")],
    noise: Annotated[Path | None, typer.Option(metavar="FILE", help="Noise to mix in.")] = None,
    snr: Annotated[
        list[str] | None,
        typer.Option(metavar="DB...", help="SNRs for --noise: --snr 6 12 or 6,12."),
    ] = None,
    jobs: Annotated[int, typer.Option(min=1, max=256, help="Processes to use.")] = 1,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")
    ] = None,
    separator: Annotated[str, typer.Option(help="For the CSV files: , or ; or tab.")] = ",",
    decimal: Annotated[str, typer.Option(help="For the CSV files: . or ,")] = ".",
    lists: Lists = None,
    first_best: FirstBest = False,
) -> None:
    """Score recordings or typed sentences: wrong actions, SER, SDER, IDER and WER."""
    from evaluation_ui.export import CsvStyle
    from spidget.commands import evaluate, terminal

    try:
        snrs = list(dict.fromkeys(float(part) for item in snr or [] for part in item.split(",")))
    except ValueError:
        snrs = [math.nan]
    if not all(abs(value) <= 200 for value in snrs):
        raise typer.BadParameter("expected numbers of decibels", param_hint="--snr")
    if bool(noise) != bool(snrs):
        raise typer.BadParameter("--noise and --snr go together")
    style = CsvStyle("\t" if separator == "tab" else separator, decimal)
    setup = terminal.setup_of(model, lists or [], first_best, noise)
    raise typer.Exit(0 if evaluate.run(setup, manifest, out, snrs, jobs, scheduler, style) else 1)


@app.command()
def compare(
    first: Annotated[
        Path, typer.Argument(metavar="RUN_A", help="A folder from evaluate, or its utterances.csv.")
    ],
    second: Annotated[Path, typer.Argument(metavar="RUN_B", help="Another run on the same audio.")],
) -> None:
    """Set two runs side by side, with a paired significance test."""
    from spidget.commands import evaluate

    evaluate.compare(first, second)


@app.command()
def ui(
    model: Model,
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 8765,
    data: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR", help="Where sessions are kept. By default spidget-sessions/MODEL."
        ),
    ] = None,
    lists: Lists = None,
) -> None:
    """Serve the push-to-talk evaluation page, on this machine only."""
    from spidget.commands import arguments, ui

    ui.serve(arguments.open_model(model, lists or []), data, port)


@app.command()
def serve(
    model: Model,
    uri: Annotated[
        str | None, typer.Option(metavar="tcp://HOST:PORT", help="Speak Wyoming here.")
    ] = None,
    http: Annotated[
        str | None, typer.Option(metavar="HOST:PORT", help="Speak HTTP and WebSocket here.")
    ] = None,
    allow_remote: Annotated[
        bool, typer.Option("--allow-remote", help="Allow an address beyond loopback.")
    ] = False,
    max_sessions: Annotated[
        int, typer.Option(min=1, help="Clients at once, for each protocol.")
    ] = 64,
    idle_seconds: Annotated[
        float, typer.Option(min=0.1, help="A silent client is dropped after this.")
    ] = 300,
    lists: Lists = None,
    home_assistant: Annotated[
        str | None,
        typer.Option(
            metavar="URL",
            help="Take names, areas and floors from here. Needs SPIDGET_HOME_ASSISTANT_TOKEN.",
        ),
    ] = None,
) -> None:
    """Serve the model to other programs. By default Wyoming, at tcp://127.0.0.1:10300."""
    from spidget.commands import arguments, serve
    from spidget.servers.limits import Limits

    uri = uri or (None if http else "tcp://127.0.0.1:10300")
    limits = Limits(max_sessions, idle_seconds)
    served = arguments.open_model(model, lists or [])
    serve.serve(served, uri, http, allow_remote, limits, home_assistant)


@app.command("import")
def import_sentences(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="Sentence files, or folders of them.")
    ],
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="By default standard output.")
    ] = None,
) -> None:
    """Turn Home Assistant sentence files into a talk model."""
    from spidget.commands import authoring

    authoring.import_sentences(files, out)


@app.command()
def pronounce(
    names: Annotated[
        list[str] | None, typer.Argument(metavar="[NAME]...", help="Text, or a talk model.")
    ] = None,
    lists: Lists = None,
) -> None:
    """Show how names are listened for. Given a talk model, show all its list entries."""
    from spidget.commands import authoring

    if not names:
        raise typer.BadParameter("give a name or a talk model")
    authoring.pronounce(names, lists or [])


@app.command()
def new(file: Annotated[Path, typer.Argument(metavar="FILE", help="Such as lights.yaml.")]) -> None:
    """Start a talk model, with a conversation script beside it."""
    from spidget.commands import authoring

    authoring.new(file)


@app.command()
def graph(
    model: Model,
    dot: Annotated[bool, typer.Option("--dot", help="Write Graphviz instead of Mermaid.")] = False,
) -> None:
    """Draw the talks, as a Mermaid diagram."""
    from dialog.authoring.diagram import as_dot, as_mermaid
    from spidget.commands import arguments

    print((as_dot if dot else as_mermaid)(arguments.open_model(model, [])))


@app.command()
def test(
    model: Model,
    scripts: Annotated[
        list[Path] | None, typer.Argument(metavar="[SCRIPT]...", help="By default MODEL.test.yaml.")
    ] = None,
    voice: Annotated[
        str | None, typer.Option(help="Speak the typed turns with this flite voice, such as slt.")
    ] = None,
    lists: Lists = None,
) -> None:
    """Run conversation scripts."""
    from spidget.commands import arguments, authoring

    passed = authoring.test(arguments.open_model(model, lists or []), scripts or [], voice)
    raise typer.Exit(0 if passed else 1)


@app.command()
def schema() -> None:
    """Print the JSON Schema of talk models, for editors."""
    from dialog.authoring.json_schema import json_schema

    print(json_schema())


def _gather_snrs(arguments: list[str]) -> list[str]:
    """Join "--snr 6 9 12" into one value, since options take a fixed number of them."""
    joined: list[str] = []
    for argument in arguments:
        if joined[-2:-1] == ["--snr"] and re.fullmatch(r"-?\d+(\.\d+)?,?", argument):
            joined[-1] = f"{joined[-1].rstrip(',')},{argument}"
        else:
            joined.append(argument)
    return joined


def main() -> None:
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "true")  # Looking for them is slow.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # More would only spin, from the import on.
    gc.set_threshold(100_000)  # A start makes many objects and no garbage.
    logging.basicConfig(format="warning: %(message)s", level=logging.WARNING)
    if reconfigure := getattr(sys.stdout, "reconfigure", None):
        reconfigure(errors="backslashreplace")
    try:
        app(_gather_snrs(sys.argv[1:]), prog_name="spidget")
    except SpidgetError as error:
        for line in str(error).splitlines():
            print(f"error: {line}", file=sys.stderr)
        sys.exit(1)
    finally:
        gc.freeze()  # Or the exit would search all that was loaded for garbage.
