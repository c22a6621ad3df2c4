"""What a person does in Slack, and the requests that Slack makes of it."""

import html
import re
from decimal import Decimal

from tests.doubles.slack.limits import check_message, options
from tests.doubles.slack.workspace import APP, BOT_USER, TEAM, Post, Surface


class Member:
    def __init__(self, slack, user):
        self.slack, self.user, self.workspace = slack, user, slack.workspace

    async def command(self, typed, channel="#dispatch"):
        name, _, text = typed.partition(" ")
        assert name in self.slack.commands, f"{name} is not in the manifest"
        where = self.workspace.channels.get(channel) or self._direct
        payload = {
            "command": name,
            "text": self._escaped(text),
            "team_id": TEAM,
            "api_app_id": APP,
            "channel_id": where.id,
            "user_id": self.user.id,
            "user_name": self.user.name,
            "trigger_id": self.slack.new_trigger(self.user),
            "response_url": self.slack.new_response_url(self.user, where),
        }
        ack = await self.slack.deliver("slash_commands", payload)
        if ack.status == 200 and ack.body:
            check_message(ack.body)
            self.user.private.append(
                Post(where.id, self.workspace.new_ts(), ack.text, ack.blocks, only_for=self.user.id)
            )
        return ack

    async def say(self, text, channel=None, *, thread=None, seconds_ago=0):
        """Write in a channel, under a post, or else to the app. Gives each event's acknowledgement.

        With `seconds_ago`, it was written then, and only Slack's retry arrives.
        """
        where = self.workspace.find(thread.channel) if thread else self.workspace.channels.get(channel, self._direct)
        post = Post(where.id, self.workspace.new_ts(), self._escaped(text), user=self.user.id)
        post.ts = f"{Decimal(post.ts) - seconds_ago}"
        post.thread_ts = thread and (thread.thread_ts or thread.ts)
        where.posts.append(post)
        kind = "im" if where.direct else "group" if where.private else "channel"
        event, acks = post.json() | {"channel": where.id, "event_ts": post.ts}, []
        if where.joined and f"message.{kind if where.direct else kind + 's'}" in self.slack.events:
            acks.append(await self.event(event | {"channel_type": kind}))
        if where.joined and f"<@{BOT_USER}>" in post.text and not where.direct and "app_mention" in self.slack.events:
            acks.append(await self.event(event | {"type": "app_mention"}))
        return acks

    async def open_home(self):
        await self.event({"type": "app_home_opened", "user": self.user.id, "channel": self._direct.id, "tab": "home"})
        return await self.slack.until(lambda: self.user.home)

    async def event(self, event):
        installed = {"team_id": TEAM, "user_id": BOT_USER, "is_bot": True, "is_enterprise_install": False}
        envelope = {"type": "event_callback", "team_id": TEAM, "api_app_id": APP, "authorizations": [installed]}
        return await self.slack.deliver(
            "events_api", envelope | {"event_id": self.workspace.new_id("Ev"), "event": event}
        )

    async def press(self, shown, button):
        """Press a button, given by its label or whole, on a post or on App Home."""
        button = shown.buttons[button] if isinstance(button, str) else button
        payload = self._interaction("block_actions") | {"actions": [button | {"action_ts": self.workspace.new_ts()}]}
        if isinstance(shown, Surface):
            payload |= {"container": {"type": "view", "view_id": shown.view["id"]}, "view": shown.view}
        else:
            container = {"type": "message", "message_ts": shown.ts, "is_ephemeral": bool(shown.only_for)}
            url = self.slack.new_response_url(self.user, self.workspace.find(shown.channel), shown)
            payload |= {"container": container, "channel": {"id": shown.channel}, "response_url": url}
            payload |= {} if shown.only_for else {"message": shown.json()}
        return await self.slack.deliver("interactive", payload)

    async def submit(self, **typed):
        """Fill in the open form, by block id. A menu takes the value of one of its options."""
        view, values = self.user.modal.view, {}
        for block in (block for block in view["blocks"] if block["type"] == "input"):
            element, value = block["element"], typed.pop(block["block_id"], None)
            if element["type"] == "static_select":
                offered = {html.unescape(option["value"]): option for option in options(element)}
                state = {"selected_option": offered[value] if value else element.get("initial_option")}
            else:
                assert len(value or "") <= element.get("max_length", 3000), "Slack would not take so long a text"
                state = {"value": value or element.get("initial_value")}
            assert block.get("optional") or any(state.values()), f"Slack would ask for {block['block_id']}"
            values[block["block_id"]] = {element["action_id"]: {"type": element["type"], **state}}
        assert not typed, f"the form has no {list(typed)}"
        payload = self._interaction("view_submission") | {"view": view | {"state": {"values": values}}}
        ack = await self.slack.deliver("interactive", payload)
        if ack.body.get("response_action") == "errors":
            assert set(ack.body["errors"]) <= set(values), "an error must name one of the form's inputs"
        else:
            self.user.modal = None
        return ack

    @property
    def _direct(self):
        return self.workspace.channel(f"@{self.user.name}")

    def _interaction(self, kind):
        user = {"id": self.user.id, "username": self.user.name, "team_id": TEAM}
        trigger = self.slack.new_trigger(self.user)
        return {"type": kind, "team": {"id": TEAM}, "api_app_id": APP, "user": user, "trigger_id": trigger}

    def _escaped(self, text):
        """As Slack hands text on: escaped, with people, channels and addresses made into links."""
        ids = {name: user.id for name, user in self.workspace.users.items()} | {"watchdesk": BOT_USER}
        links = {f"@{name}": f"<@{id}>" for name, id in ids.items()} | {"@channel": "<!channel>"}
        links |= {c.name: f"<#{c.id}|{c.name[1:]}>" for c in list(self.workspace.channels.values()) if not c.direct}
        text = re.sub(r"(?<!\w)[@#][\w-]+", lambda word: links.get(word[0], word[0]), html.escape(text, quote=False))
        text = text.translate({ord("👍"): ":+1:", ord("👎"): ":-1:"})
        return re.sub(r"https?://\S+", r"<\g<0>>", text)
