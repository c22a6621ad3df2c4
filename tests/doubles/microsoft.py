"""A stand-in for Microsoft's token endpoint, which also tells a mail server whose a token is."""

import secrets

from aiohttp import web

from tests.doubles.loopback import LoopbackDouble
from tests.dovecot import USER

TENANT, CLIENT_ID, SECRET = "ourfd.example", "double-client-id", "double-client-secret"


class MicrosoftDouble(LoopbackDouble):
    def __init__(self):
        self.tokens = []

    def routes(self):
        return [web.post(f"/{TENANT}/oauth2/v2.0/token", self._token), web.get("/info", self._info)]

    @property
    def environment(self):
        return {
            "WATCHDESK_IMAP_PASSWORD": "",
            "WATCHDESK_IMAP_TENANT": TENANT,
            "WATCHDESK_IMAP_CLIENT_ID": CLIENT_ID,
            "WATCHDESK_IMAP_CLIENT_SECRET": SECRET,
            "WATCHDESK_IMAP_LOGIN_URL": self.address,
        }

    @property
    def token_info(self):
        return f"{self.address}/info?token="

    async def _token(self, request):
        form = await request.post()
        if (form.get("grant_type"), form.get("scope")) != (
            "client_credentials",
            "https://outlook.office365.com/.default",
        ):
            return web.json_response({"error": "invalid_scope"}, status=400)
        if (form.get("client_id"), form.get("client_secret")) != (CLIENT_ID, SECRET):
            return web.json_response({"error": "invalid_client"}, status=401)
        self.tokens.append(secrets.token_hex(16))
        return web.json_response({"token_type": "Bearer", "expires_in": 3599, "access_token": self.tokens[-1]})

    async def _info(self, request):
        known = request.query["token"] in self.tokens
        return web.json_response({"email": USER} if known else {"error": "invalid"}, status=200 if known else 401)
