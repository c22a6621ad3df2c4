"""Empty databases on either engine."""

import os
import subprocess
import uuid
from contextlib import contextmanager
from pathlib import Path

import pytest
from sqlalchemy import NullPool, create_engine, make_url, text

from storage.address import file_url, parse

VARIABLE = "WATCHDESK_TEST_POSTGRES_URL"
ENGINES = ("sqlite", "postgres")
SCRIPT = Path(__file__).parent.parent / ".ci" / "postgres"


@contextmanager
def new_postgres():
    """A schema of its own, which is far quicker to make than a database."""
    server = _shared_server()
    schema = f"test_{uuid.uuid4().hex}"
    run_sql(server, f"CREATE SCHEMA {schema}")
    own = make_url(server).update_query_dict({"options": f"-csearch_path={schema}", "application_name": schema})
    try:
        yield own.render_as_string(hide_password=False)
    finally:
        cut_connections(own)
        run_sql(server, f"DROP SCHEMA {schema} CASCADE")


@contextmanager
def own_postgres():
    """A whole server, for a test that restarts it. Gives its URL, and the function that does that."""
    _shared_server()
    url = subprocess.check_output([SCRIPT, "start"], text=True).strip()
    try:
        yield url, lambda: subprocess.check_call([SCRIPT, "restart", url])
    finally:
        subprocess.check_call([SCRIPT, "stop", url])


@contextmanager
def new_database(engine, folder):
    if engine == "sqlite":
        yield file_url(folder / "watchdesk.db")
    else:
        with new_postgres() as url:
            yield url


def run_sql(url, statement):
    with create_engine(parse(url), poolclass=NullPool).begin() as connection:
        result = connection.execute(text(statement))
        return [tuple(row) for row in result] if result.returns_rows else None


def cut_connections(url):
    """What a restart of the server does to this test's connections, and to no other's."""
    name = make_url(url).query["application_name"]
    return run_sql(
        os.environ[VARIABLE],
        f"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE application_name = '{name}'",
    )


@contextmanager
def locked(url):
    """Another program holds the write lock."""
    with create_engine(parse(url), poolclass=NullPool).connect() as connection:
        connection.execute(text("UPDATE ledger SET probes = probes"))
        yield


def _shared_server():
    return os.environ.get(VARIABLE) or pytest.skip(f"no PostgreSQL: export {VARIABLE}=$(.ci/postgres start)")
