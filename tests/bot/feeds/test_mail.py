from tests.mailing import MAIL_TOML, dispatch, message
from tests.serving import CAD_TOKEN, department_folder, serving


async def post(shift, body, token=CAD_TOKEN):
    async with shift.http.post("/cad/mail", data=body, headers={"Authorization": f"Bearer {token}"}) as response:
        return response.status, await response.json()


async def test_a_message_or_a_pagers_text_is_taken_with_the_token(tmp_path):
    folder = department_folder(tmp_path)
    (folder / "mail.toml").write_text(MAIL_TOML)
    async with serving(tmp_path, folder=folder) as shift:
        fire = dispatch(kind="WORKING FIRE")
        assert (await post(shift, fire, "wrong"))[0] == 401
        assert (await post(shift, b" "))[0] == 400
        assert (await post(shift, message(fire, sender="a@elsewhere.example")))[1]["applied"] == 0
        assert (await post(shift, b"x" * 1_100_000))[0] == 413
        assert not shift.store.board().incidents
        assert await post(shift, fire) == (
            200,
            {"applied": 1, "result": "Read: F100, WORKING FIRE, 10 MAIN ST, E91 E71."},
        )
        assert (await post(shift, message(fire)))[1]["applied"] == 0
        await shift.delivered()
        assert len(shift.posts("#bulletin")) == 1


async def test_with_no_format_learnt_the_sender_is_told_what_to_do(tmp_path):
    async with serving(tmp_path) as shift:
        status, body = await post(shift, dispatch())
        assert (status, "watchdesk mail learn" in body["error"]) == (409, True)
