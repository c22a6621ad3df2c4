"""`watchdesk demo`: the whole product with no Slack account."""

import asyncio
import os
import tomllib
from importlib.resources import files
from typing import Annotated

import typer
from rich.console import Console

from bot.cli.failure import fail
from bot.demo import server
from bot.demo.terminal import play_shift
from storage.folder import TEMPLATES, load_template

USUAL_TEMPLATE: str = tomllib.loads((files("policies") / "templates" / "demo.toml").read_text("utf-8"))["template"]


def demo(
    template: Annotated[str, typer.Option(metavar="NAME", help=f"One of: {', '.join(TEMPLATES)}.")] = USUAL_TEMPLATE,
    port: Annotated[
        int | None,
        typer.Option(
            min=0, max=65535, metavar="N", help=f"Unset: {server.USUAL_PORT}, or a free port if that is taken."
        ),
    ] = None,
    terminal: Annotated[bool, typer.Option("--terminal", help="Play a short shift here, and exit.")] = False,
    browser: Annotated[bool, typer.Option(help="Open the page, when there is a display.")] = True,
) -> None:
    """Try watchdesk in a browser, with no Slack account. Nothing is kept, and nothing is sent anywhere."""
    if (name := template.strip().lower()) not in TEMPLATES:
        fail(f'There is no template "{template}". Choose one of: {", ".join(TEMPLATES)}.', 2)
    department, console = load_template(name), Console(highlight=False)
    if terminal:
        play_shift(department, console)
        return
    try:
        listener = server.listen(port)
    except OSError as error:
        fail(f"Cannot listen on port {port}: {os.strerror(error.errno or 0)}. Choose another with --port.")

    def ready(address: str) -> None:
        typer.echo(f"\nNow try it yourself, beside the live board: {address}\nCtrl-C stops it. Nothing is kept.")
        if browser:
            server.open_browser(address)

    with listener:
        play_shift(department, console)
        asyncio.run(server.serve(department, listener, ready))
