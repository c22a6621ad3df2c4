import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from policies.mail.letters import BadMail, envelope, open_letter
from policies.mail.senders import Verdict
from tests.mailing import SAMPLES, dispatch, message

HEAD = b"From: cad@ecc.example\r\n"


@pytest.mark.parametrize(
    "raw",
    [
        HEAD + b"\r\nO\x92NEIL CAF\xc9",
        HEAD + b"Content-Type: text/plain; charset=us-ascii\r\n\r\nO\x92NEIL CAF\xc9",
        HEAD + b"Content-Type: text/plain; charset=no-such\r\n\r\nO\x92NEIL CAF\xc9",
        HEAD + b"Content-Type: text/plain; charset=iso-8859-1\r\n\r\nO\x92NEIL CAF\xc9",
        HEAD + b"Content-Transfer-Encoding: quoted-printable\r\n\r\nO=E2=80=99NEIL =\r\nCAF=C3=89",
        HEAD + b"Content-Type: text/plain; format=flowed\r\n\r\nO\x92NEIL \r\nCAF\xc9",
        HEAD + b"Content-Type: text/html\r\n\r\n<style>p {}</style><p>O&rsquo;NEIL\r\n <b>CAF&Eacute;</b>",
        HEAD + b"\r\nCAUTION: This e-mail originated outside the county.\r\n\r\nO\x92NEIL CAF\xc9",
        "O’NEIL CAFÉ".encode("utf-16"),
        "O’NEIL\xa0CAFÉ\r\n".encode("utf-8-sig"),
    ],
)
def test_the_text_is_the_same_however_it_was_sent(raw):
    assert open_letter(raw).text == "O’NEIL CAFÉ"


def test_a_pagers_labels_are_not_taken_for_headers():
    letter = open_letter(dispatch().encode())
    assert (letter.sender, letter.text) == (None, dispatch().strip())


@pytest.mark.parametrize(
    ("written", "sender"),
    [
        ("County CAD <CAD@ecc.example>", "cad@ecc.example"),
        ('"cad@ecc.example" <a@elsewhere.example>', "a@elsewhere.example"),
        ("cad@ecc.example, a@elsewhere.example", ""),
        ("cad@ecc.example\r\nFrom: a@elsewhere.example", ""),
    ],
)
def test_the_sender_is_the_one_address_in_from(written, sender):
    assert open_letter(f"From: {written}\r\n\r\ntext".encode()).sender == sender


@pytest.mark.parametrize(
    ("results", "verdict"),
    [
        ([], Verdict.NONE),
        (["mx; spf=pass smtp.mailfrom=bounce@mail.ecc.example"], Verdict.PASSED),
        (["mx; spf=fail smtp.mailfrom=ecc.example; dkim=pass header.d=ecc.example"], Verdict.PASSED),
        (["mx; spf=pass smtp.mailfrom=elsewhere.example; dmarc=none"], Verdict.UNPROVEN),
        (["mx; spf=pass smtp.mailfrom=notecc.example"], Verdict.UNPROVEN),
        (["mx; spf=pass smtp.mailfrom=elsewhere.example; dmarc=fail header.from=ecc.example"], Verdict.FAILED),
        (["spf=softfail (sender IP is 192.0.2.1; dmarc=pass) smtp.mailfrom=ecc.example"], Verdict.FAILED),
        (["mx; dmarc=fail", "mx; dmarc=pass"], Verdict.FAILED),
        (["mx; spf=fail", "other; dkim=pass header.d=ecc.example"], Verdict.FAILED),
        (['mx; spf=fail smtp.mailfrom="a;dkim=pass header.d=ecc.example "@elsewhere.example'], Verdict.FAILED),
        (['mx; spf=pass smtp.mailfrom="a@ecc.example"@elsewhere.example'], Verdict.UNPROVEN),
        (['mx; spf=pass smtp.mailfrom="cad@ecc.example"'], Verdict.PASSED),
        (["mx; dkim=none", "mx; spf=fail"], Verdict.FAILED),
    ],
)
def test_only_the_receiving_servers_verdict_counts(results, verdict):
    raw = message("text", headers=[("Authentication-Results", result) for result in results])
    assert open_letter(raw).verdict is verdict


@pytest.mark.parametrize(
    ("how", "second_hand"),
    [
        ({"headers": [("Auto-Submitted", "auto-generated")]}, False),
        ({"headers": [("Auto-Submitted", "auto-replied")]}, True),
        ({"subject": "[EXTERNAL] Fwd: Dispatch"}, True),
        ({"subject": "Out of Office"}, True),
        ({"subject": "Rescue: 10 Main St"}, False),
    ],
)
def test_replies_and_forwards_are_second_hand(how, second_hand):
    assert bool(open_letter(message(dispatch(), **how)).second_hand) is second_hand


@pytest.mark.parametrize(
    "body",
    [
        b"".join(b"Content-Type: multipart/mixed; boundary=b%d\r\n\r\n--b%d\r\n" % (n, n) for n in range(2000)),
        b"Content-Type: message/rfc822\r\n\r\n" * 30,
        b"Content-Type: text/html\r\n\r\n" + b"<table><tr><td>" * 5000,
        b'Content-Type: text/plain; a="' + b";" * 500_000,
        b"\r\n" + b"x" * 1_048_576,
        b"X: y\r\n" * 100_000,
        b"Content-Type: multipart/mixed; boundary=b\r\n\r\n" + b"--b\r\n\r\n" * 100_000,
    ],
    ids=["parts", "messages", "tables", "parameters", "size", "headers", "bare parts"],
)
def test_what_is_beyond_reason_is_refused_but_its_sender_is_known(body):
    with pytest.raises(BadMail, match=r"nested|too many|1 MB"):
        open_letter(HEAD + body)
    assert envelope(HEAD + body).sender == "cad@ecc.example"


JUNK = [
    b"",
    b"\0",
    b"\xff",
    b"\r\n",
    b"=?x?b?=?=",
    b"<![x",
    b"&#99999999999;",
    b"(",
    b"; charset*=\0'",
    b"; charset=hex",
]


@settings(max_examples=150)
@given(
    st.sampled_from(sorted(SAMPLES.glob("*/01.eml"))), st.lists(st.tuples(st.integers(0, 500), st.sampled_from(JUNK)))
)
def test_a_damaged_message_still_opens_as_text_that_can_be_stored(path, damage):
    raw = path.read_bytes()
    for at, junk in damage:
        raw = raw[:at] + junk + raw[at + 1 :]
    letter = open_letter(raw)
    assert b"\0" not in f"{letter.text}{letter.subject}{letter.sender}".encode()
