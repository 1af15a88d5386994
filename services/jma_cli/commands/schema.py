"""`jmabus schema`."""

import json
import sys
from pathlib import Path

import click

from jmacore.schema import Schema, json_schema


@click.command()
@click.argument("name", metavar="[TYPE]", required=False)
@click.option("--asyncapi", is_flag=True, help="Print the AsyncAPI 3 document for the subjects.")
@click.option("--openapi", is_flag=True, help="Print the OpenAPI 3.1 document for the routes.")
@click.option("--list", "list_", is_flag=True, help="Print the names that TYPE may be.")
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    help="Write every document to this folder, unless they break what it holds as released.",
)
@click.option("--release", is_flag=True, help="With --out: record all that is new as released.")
def schema(
    name: str | None, asyncapi: bool, openapi: bool, list_: bool, out: Path | None, release: bool
) -> None:
    """Print the JSON Schema of all events, or of one TYPE.

    TYPE is an event type such as tsunami.warning, a view's change such as change.warnings, or
    heartbeat or standing. What is printed refers to no other file. No bus is needed.
    """
    # Imported here, since `jmabus --help` loads this module and needs none of the families.
    from jma_cli.contract import files, payloads
    from jma_cli.contract.asyncapi import asyncapi as describe_subjects
    from jma_cli.contract.openapi import openapi as describe_routes

    if sum(map(bool, (name, asyncapi, openapi, list_, out))) > 1:
        raise click.UsageError("Give only one of TYPE, --asyncapi, --openapi, --list and --out.")
    if release and not out:
        raise click.UsageError("--release needs --out.")
    types = payloads.payload_types()
    if name is not None and name not in types:
        raise click.UsageError(f"No type is named {name!r}. --list shows those there are.")
    if out:
        _write(out, files.documents(), release=release)
    elif list_:
        click.echo("\n".join(types))
    else:
        if asyncapi:
            document = describe_subjects()
        elif openapi:
            document = describe_routes()
        else:
            document = json_schema(types[name]) if name else payloads.events_schema()
        sys.stdout.buffer.write(files.as_text(document).encode())


def _write(folder: Path, documents: dict[str, Schema], *, release: bool) -> None:
    from jma_cli.contract import files
    from jma_cli.contract.promises import BASELINE, breaches, promises_of

    baseline, current = folder / BASELINE, promises_of(documents)
    try:
        released = json.loads(baseline.read_bytes()) if baseline.exists() else {}
        if broken := list(breaches(released, current)):
            raise click.ClickException("\n  ".join([f"This breaks {baseline}:", *broken]))
        for path, document in (documents | ({BASELINE: current} if release else {})).items():
            files.write(folder / path, document)
    except json.JSONDecodeError as error:
        raise click.ClickException(f"{baseline} is not JSON: {error}") from error
    except OSError as error:
        raise click.ClickException(f"{error.filename}: {error.strerror}") from error
