// Asks for the bearer token, and keeps it for this tab alone.

const KEY = "pivotstream-token";
const dialog = document.querySelector("#sign-in");
const field = document.querySelector("#token");
let waiting = [];

export const token = () => sessionStorage.getItem(KEY);

/** Settles once there is another token to try than the one that was refused. */
export function askForToken(refused) {
  if (token() !== refused) return Promise.resolve();
  document.querySelector("#token-refused").textContent = refused ? "That token was refused." : "";
  if (!dialog.open) dialog.showModal();
  return new Promise((resolve) => waiting.push(resolve));
}

dialog.addEventListener("submit", (event) => {
  event.preventDefault();
  sessionStorage.setItem(KEY, field.value.trim());
  field.value = "";
  waiting.forEach((resolve) => resolve());
  waiting = [];
  dialog.close();
});

// Nothing works without the token, so Escape leads nowhere.
dialog.addEventListener("close", () => {
  if (waiting.length > 0 && !dialog.open) dialog.showModal();
});
