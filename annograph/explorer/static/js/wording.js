// Numbers and names as people read them.

export const number = (value, digits = 0) =>
  value == null
    ? ""
    : value.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits });

export const percent = (share) => (share == null ? "" : `${number(share * 100)}%`);

export const counted = (count, one, many = `${one}s`) => `${number(count)} ${count === 1 ? one : many}`;

export function shortened(text, length) {
  const characters = [...text];
  return characters.length > length ? `${characters.slice(0, length - 1).join("")}…` : text;
}

const languages = new Intl.DisplayNames("en", { type: "language" });

export function languageName(code) {
  return /^[a-z]{2,3}$/.test(code) ? languages.of(code) : code;
}

const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;

/** "rtl" or "ltr", as most of the words run; null if none has a letter. */
export function direction(words) {
  const lettered = words.filter((word) => /\p{L}/u.test(word));
  if (!lettered.length) return null;
  return 2 * lettered.filter((word) => RIGHT_TO_LEFT.test(word)).length > lettered.length ? "rtl" : "ltr";
}
