import subprocess

from tests.faults.looking import saying, state_of
from tests.serving import ServeProcess, watchdesk


def test_a_backup_taken_while_serving_brings_the_shift_back_after_the_disk_is_lost(folder, slack, send, tmp_path):
    backup = tmp_path / "nightly.db"
    with ServeProcess(folder, slack) as serve:
        send("officer9", "/oos Engine 91 pump failure 3h")
        [request] = serve.until(lambda: saying(slack, "#chiefs", "Station 9"))
        subprocess.run(watchdesk("backup", folder, backup), env=serve.environment, check=True)
        serve.kill()
        for file in folder.glob("watchdesk.db*"):
            file.unlink()
        subprocess.run(watchdesk("restore", folder, backup), env=serve.environment, check=True)
        serve.start()
        slack.run(slack.member("bc1").press(request, "Approve"))
        assert [transfer["status"] for transfer in state_of(serve)["transfers"]] == ["alerted"]
        assert serve.until(lambda: request.edits)
    assert len(saying(slack, "#dispatch", "pump failure")) == 1
