// Light or dark: ?theme= if the address has it, else the last choice on this screen, else the device's own.
const device = matchMedia("(prefers-color-scheme: dark)");
let chosen = new URLSearchParams(location.search).get("theme") || remembered();

function remembered() {
  try {
    return localStorage.getItem("theme");
  } catch {
    return null; // some kiosk browsers forbid storage
  }
}

function apply() {
  document.documentElement.dataset.theme = chosen || (device.matches ? "dark" : "light");
}

export function switchTheme() {
  chosen = document.documentElement.dataset.theme === "dark" ? "light" : "dark";
  apply();
  try {
    localStorage.setItem("theme", chosen);
  } catch {
    // Then the choice lasts until the page is loaded again.
  }
}

device.addEventListener("change", apply);
addEventListener("storage", () => {
  chosen = remembered();
  apply();
});
apply();
