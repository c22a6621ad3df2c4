// The box into which a visitor pastes a dispatch.
import { byId } from "./dom.js";

export function offerPaste(send) {
  const dialog = byId("paste");
  byId("open-paste").onclick = () => dialog.showModal();
  byId("cancel-paste").onclick = () => dialog.close();
  dialog.querySelector("form").onsubmit = async (event) => {
    event.preventDefault();
    const result = await send(byId("pasted").value);
    byId("paste-error").textContent = result?.errors?.mail ?? "";
    if (result && !result.errors) dialog.close();
  };
}
