"""A real Dovecot on loopback, with a certificate made for the occasion."""

import getpass
import grp
import os
import shutil
import signal
import socket
import ssl
import subprocess
import tempfile
import time
from contextlib import suppress
from functools import cache
from pathlib import Path

import pytest
from imapclient import IMAPClient

USER, PASSWORD = "calls@ourfd.example", "double-imap-password"
PROGRAM = shutil.which("dovecot") or "/usr/sbin/dovecot"
CONFIG = """
protocols = imap
listen = 127.0.0.1
base_dir = {home}/run
state_dir = {home}/state
log_path = {home}/log
first_valid_uid = 1
auth_failure_delay = 0
service anvil {{
  chroot =
  unix_listener anvil-auth-penalty {{
    mode = 0
  }}
}}
service imap-login {{
  chroot =
  inet_listener imap {{
    port = 0
  }}
  inet_listener imaps {{
    port = {port}
  }}
}}
"""
UNPRIVILEGED = "default_login_user = {user}\ndefault_internal_user = {user}\ndefault_internal_group = {group}\n"
# Version 2.4 has another language for these settings.
BY_VERSION = {
    "2.3": """
ssl_cert = <{home}/cert.pem
ssl_key = <{home}/key.pem
mail_location = maildir:{home}/mail/%u
passdb {{
  driver = static
  mechanisms = plain
  args = password={password} nodelay=y
}}
userdb {{
  driver = static
  args = uid={user} gid={group} home={home}/mail/%u
}}
""",
    "2.4": """
dovecot_config_version = 2.4.0
dovecot_storage_version = 2.4.0
ssl_server_cert_file = {home}/cert.pem
ssl_server_key_file = {home}/key.pem
mail_driver = maildir
mail_path = {home}/mail/%{{user}}
passdb static {{
  password = {password}
  fields {{
    nodelay = y
  }}
}}
userdb static {{
  allow_all_users = yes
  fields {{
    uid = {user}
    gid = {group}
    home = {home}/mail/%{{user}}
  }}
}}
""",
}
OAUTH = {
    "2.3": "passdb {{\n  driver = oauth2\n  mechanisms = xoauth2\n  args = {home}/oauth2.conf\n}}\n",
    "2.4": "oauth2 {{\n  introspection_mode = auth\n  !include {home}/oauth2.conf\n}}\n",
}


@cache
def version():
    with suppress(OSError):
        return subprocess.run([PROGRAM, "--version"], capture_output=True, text=True).stdout[:3]
    return None


def is_installed():
    return version() in BY_VERSION and bool(shutil.which("openssl"))


def require_dovecot():
    if not is_installed():
        assert not os.environ.get("WATCHDESK_TEST_NEEDS_DOVECOT"), "Dovecot 2.3 or 2.4 is not installed"
        pytest.skip("Dovecot 2.3 or 2.4 is not installed (on Debian: apt-get install dovecot-imapd)")


class Dovecot:
    """`token_info`: the address at which it checks an OAuth token. `settings`: more lines for its configuration."""

    def __init__(self, token_info=None, settings=""):
        self._token_info, self._settings = token_info, settings
        self._process = self._client = None

    def __enter__(self):
        self.home = home = Path(tempfile.mkdtemp(prefix="watchdesk-dovecot-"))
        home.chmod(0o755)
        is_root = os.getuid() == 0
        user, group = ("nobody", "nogroup") if is_root else (getpass.getuser(), grp.getgrgid(os.getgid()).gr_name)
        (home / "mail").mkdir()
        shutil.chown(home / "mail", user, group)
        key = f"req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout {home}/key.pem"
        name = f"-out {home}/cert.pem -subj /CN=double -addext subjectAltName=IP:127.0.0.1"
        subprocess.run(["openssl", *key.split(), *name.split()], check=True, capture_output=True)
        with socket.create_server(("127.0.0.1", 0)) as spare:
            self.port = spare.getsockname()[1]
        config = BY_VERSION[version()] + CONFIG + ("" if is_root else UNPRIVILEGED)
        config += "auth_mechanisms = plain xoauth2\n" + OAUTH[version()] if self._token_info else ""
        config = config.format(home=home, user=user, group=group, port=self.port, password=PASSWORD)
        (home / "dovecot.conf").write_text(f"{config}{self._settings}\n")
        (home / "oauth2.conf").write_text(f"tokeninfo_url = {self._token_info}\n")
        try:
            return self.start()
        except BaseException:
            self.__exit__()
            raise

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self.home, ignore_errors=True)

    @property
    def environment(self):
        return {
            "WATCHDESK_IMAP_URL": f"imaps://{USER}@127.0.0.1:{self.port}/INBOX",
            "WATCHDESK_IMAP_PASSWORD": PASSWORD,
            "WATCHDESK_IMAP_CA_FILE": str(self.home / "cert.pem"),
        }

    def start(self):
        self._process = subprocess.Popen([PROGRAM, "-F", "-c", self.home / "dovecot.conf"], start_new_session=True)
        trust, deadline = ssl.create_default_context(cafile=self.home / "cert.pem"), time.monotonic() + 30
        while not self._client:
            assert self._process.poll() is None and time.monotonic() < deadline, "Dovecot did not start"
            with suppress(ConnectionRefusedError):
                self._client = IMAPClient("127.0.0.1", self.port, ssl_context=trust, timeout=30)
            time.sleep(0.02)
        self._client.login(USER, PASSWORD)
        return self

    def stop(self):
        """As in a crash: its connections go with it."""
        if client := self._client:
            self._client = None
            client.shutdown()
        if process := self._process:
            self._process = None
            children = Path(f"/proc/{process.pid}/task/{process.pid}/children")
            pids = children.read_text().split() if children.exists() else []
            for pid in (process.pid, *map(int, pids)):
                with suppress(ProcessLookupError):
                    os.kill(pid, signal.SIGKILL)
            process.wait()
            (self.home / "run" / "master.pid").unlink(missing_ok=True)

    def deliver(self, raw, received=None):
        self._client.append("INBOX", raw, msg_time=received)

    def unread(self):
        self._client.select_folder("INBOX", readonly=True)
        return len(self._client.search("UNSEEN"))

    def renumber(self):
        """As when a mailbox is moved to another server. Call it while it is stopped."""
        for index in (self.home / "mail" / USER).glob("dovecot*"):
            index.unlink()
        (self.home / "mail" / USER / "dovecot-uidlist").write_text("3 V12345 N500\n")
        os.chown(self.home / "mail" / USER / "dovecot-uidlist", *(self.home / "mail").stat()[4:6])
