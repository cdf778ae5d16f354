"""A scratch PostgreSQL cluster with PostGIS, on the loopback address."""

import os
import secrets
import shutil
import socket
import subprocess
import tempfile
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from qgis.core import QgsVectorLayer, QgsVectorLayerExporter


def _program(name):
    """Debian keeps the server's programs off the PATH."""
    return str(max(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"), key=lambda path: float(path.parts[-3])))


@dataclass(frozen=True)
class Database:
    port: int
    password: str
    user: str = "postgres"
    schema: str = "public"

    def connection(self):
        return f"dbname='postgres' host=127.0.0.1 port={self.port} user='{self.user}' password='{self.password}'"

    def sql(self, text):
        """The rows, as text."""
        command = [_program("psql"), "-qAtX", "-v", "ON_ERROR_STOP=1", self.connection(), "-c", text]
        environment = {**os.environ, "PGOPTIONS": f"-c search_path={self.schema},public -c lock_timeout=20s"}
        done = subprocess.run(command, env=environment, stdout=subprocess.PIPE, check=True, text=True)
        return done.stdout.splitlines()

    def with_new_schema(self):
        schema = "s" + secrets.token_hex(4)
        self.sql(f"create schema {schema}")
        return replace(self, schema=schema)

    def as_new_user(self, rights):
        """Someone who owns nothing, and has these rights on the tables that are in the schema now."""
        user = "u" + secrets.token_hex(4)
        self.sql(
            f"create user {user} password '{self.password}'; grant usage on schema {self.schema} to {user};"
            f"grant {rights} on all tables in schema {self.schema} to {user}"
        )
        return replace(self, user=user)

    def uri(self, table):
        quoted = table.replace('"', '\\"')
        return f'{self.connection()} table="{self.schema}"."{quoted}" (geom)'

    def sink(self, table):
        return f"postgres://{self.uri(table)}"

    def layer(self, table):
        layer = QgsVectorLayer(self.uri(table), table, "postgres")
        assert layer.isValid(), table
        return layer

    def load(self, layer, table):
        error, message = QgsVectorLayerExporter.exportLayer(layer, self.uri(table), "postgres", layer.crs())
        assert not error, message
        return self.layer(table)


@contextmanager
def cluster():
    owner = {"user": "postgres", "group": "postgres"} if os.geteuid() == 0 else {}  # the server refuses root
    with tempfile.TemporaryDirectory(prefix="mainstay-postgis-") as folder, socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        database = Database(free.getsockname()[1], secrets.token_hex(8))
        free.close()
        Path(folder, "password").write_text(database.password)
        if owner:
            shutil.chown(folder, **owner)

        def call(program, *arguments):
            command = [_program(program), "-D", "data", *arguments]
            subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL, **owner)

        call(
            "initdb", "-U", "postgres", "-A", "scram-sha-256", "--pwfile", "password", "-E", "UTF8", "--locale=C", "-N"
        )
        options = f"-F -h 127.0.0.1 -p {database.port} -k ''"
        call("pg_ctl", "start", "-w", "-l", "log", "-o", options)
        try:
            database.sql("create extension postgis")
            yield database
        finally:
            call("pg_ctl", "stop", "-m", "immediate")
