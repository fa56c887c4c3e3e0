"""An OpenID Connect provider on loopback. It checks the client's secret, its return address and PKCE."""

import base64
import hashlib
import json
import secrets
import time
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread
from urllib.parse import parse_qsl, urlencode, urlsplit

from joserfc import jwt
from joserfc.jwk import KeySet, RSAKey

CLIENT_ID, CLIENT_SECRET = "odorcase", "only-for-tests"


def new_key():
    return RSAKey.generate_key(2048, {"kid": "1"})


def unpadded(raw):
    return base64.urlsafe_b64encode(raw).decode().rstrip("=")


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        provider, address = self.server, urlsplit(self.path)
        if address.path == "/authorize":
            asked, code = dict(parse_qsl(address.query)), secrets.token_urlsafe()
            provider.codes[code] = asked
            self.answer(
                {}, 302, Location=f"{asked['redirect_uri']}?{urlencode({'code': code, 'state': asked['state']})}"
            )
        else:
            documents = {
                "/.well-known/openid-configuration": provider.configuration,
                "/keys": KeySet([provider.key]).as_dict(private=False),
                "/userinfo": provider.userinfo,
            }
            self.answer(documents[address.path])

    def do_POST(self):
        sent = dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        asked = self.server.codes.pop(sent.get("code"), {})
        challenge = unpadded(hashlib.sha256(sent["code_verifier"].encode()).digest())
        basic = "Basic " + base64.b64encode(f"{CLIENT_ID}:{CLIENT_SECRET}".encode()).decode()
        expected = (asked.get("code_challenge"), asked.get("redirect_uri"), basic)
        if (challenge, sent["redirect_uri"], self.headers["Authorization"]) != expected:
            self.answer({"error": "invalid_grant"}, 400)
        else:
            self.answer({"access_token": "a", "token_type": "Bearer", "id_token": self.server.id_token(asked["nonce"])})

    def answer(self, document, status=200, **headers):
        self.send_response(status)
        for name, value in {"Content-Type": "application/json", **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(json.dumps(document).encode())

    def log_message(self, *args):
        pass


class LoopbackProvider(HTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.issuer, self.key, self.codes = f"http://127.0.0.1:{self.server_port}", new_key(), {}
        Thread(target=self.serve_forever, args=[0.05], daemon=True).start()

    def reset(self, **claims):
        self.claims, self.userinfo, self.signing_key = claims, {}, self.key
        self.configuration = {
            "issuer": self.issuer,
            "authorization_endpoint": f"{self.issuer}/authorize",
            "token_endpoint": f"{self.issuer}/token",
            "userinfo_endpoint": f"{self.issuer}/userinfo",
            "jwks_uri": f"{self.issuer}/keys",
            "id_token_signing_alg_values_supported": ["RS256", "none"],
        }

    def id_token(self, nonce):
        now = int(time.time())
        claims = {"iss": self.issuer, "aud": CLIENT_ID, "iat": now, "exp": now + 300, "nonce": nonce} | self.claims
        claims = {name: value for name, value in claims.items() if value is not None}
        if self.signing_key is None:
            return "".join(f"{unpadded(json.dumps(part).encode())}." for part in ({"alg": "none", "kid": "1"}, claims))
        return jwt.encode({"alg": "RS256", "kid": "1"}, claims, self.signing_key)
