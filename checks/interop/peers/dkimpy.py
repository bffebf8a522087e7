"""Classic DKIM by dkimpy.

It takes `publish` and `verify` as mail-auth/src/main.rs describes them, and
`sign MESSAGE KEY DOMAIN SELECTOR FORMS`. FORMS is `c=`, with `/l` after it to ask for `l=`.
The selector `ed` has an Ed25519 key, and any other an RSA key.
"""

import base64
import sys
from pathlib import Path

import dkim

records = {}


def read(file):
    return Path(file.decode()).read_bytes()


def sign(file, key, domain, selector, forms):
    """Returns a DKIM-Signature field in base64."""
    secret, algorithm = read(key), b"rsa-sha256"
    if selector == b"ed":
        pkcs8 = base64.b64decode(secret.split(b"-----")[2])
        secret, algorithm = base64.b64encode(pkcs8[16:48]), b"ed25519-sha256"
    header, body, *length = forms.split(b"/")
    field = dkim.sign(read(file), selector, domain, secret, signature_algorithm=algorithm,
                      canonicalize=(header, body), length=bool(length),
                      include_headers=[b"from", b"to", b"subject", b"cc", b"list-id", b"list-id", b"content-type"])
    return "ok", base64.b64encode(field).decode()


def verify(file):
    """Passes only if every signature does. The detail is the signing domains, or the fault."""
    message = dkim.DKIM(read(file))
    count = sum(name.lower() == b"dkim-signature" for name, _ in message.headers)
    domains = []
    for index in range(count):
        if not message.verify(index, dnsfunc=lambda name, timeout: records.get(name)):
            return "fail", "signature did not verify"
        domains.append(message.domain.decode())
    return "pass" if domains else "none", " ".join(domains)


def answer(request, *words):
    if request == b"publish":
        records[words[0] + b"."] = words[1]
        return "ok", ""
    if request == b"sign":
        return sign(*words[:5])
    try:
        return verify(words[0])
    except dkim.ValidationError as fault:
        return "fail", str(fault)
    except dkim.DKIMException as fault:
        return "permerror", str(fault)


for line in sys.stdin.buffer:
    result, detail = answer(*line.rstrip(b"\n").split(b"\t"))
    print(result, " ".join(detail.split()), sep="\t", flush=True)
