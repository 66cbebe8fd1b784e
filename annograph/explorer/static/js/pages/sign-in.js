// Asks for the access token.

import { send } from "../api.js";
import { h } from "../dom.js";
import { awaiting, empty, notice } from "../parts/states.js";

export function signInPage() {
  const token = h("input", {
    type: "password",
    required: true,
    autocomplete: "current-password",
    "data-focus": true,
  });
  const answer = h("div");
  const submit = (event) => {
    event.preventDefault();
    awaiting(answer, async () => {
      const { admitted } = await send("POST", "/api/session", { token: token.value });
      return admitted
        ? void dispatchEvent(new HashChangeEvent("hashchange"))
        : notice("error", "That is not the token. Check it and try again.");
    });
  };
  return empty(
    "This explorer needs an access token",
    "Ask the person who runs it.",
    h("form.row", { onsubmit: submit }, h("label", "Token", token), h("button.primary", "Sign in")),
    answer,
  );
}
