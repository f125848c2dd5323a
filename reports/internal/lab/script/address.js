// The page's state lives in its address, as in #op=div&a=1&b=3&round=rne&cycle=end.

// Browsers refuse changes of the address that come too quickly.
const retryMilliseconds = 1000;
let retry;

function unescaped(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text; // a stray %, which its field will complain of
  }
}

// Unlike URLSearchParams it keeps a plus, as in 1e+5.
export function readAddress(hash) {
  const pairs = hash.replace(/^#/, "").split("&").map((item) => /^([^=]+)=(.*)$/s.exec(item)).filter(Boolean);
  return new Map(pairs.map(([, key, value]) => [unescaped(key), unescaped(value)]));
}

export function writeAddress(settings) {
  const escaped = (text) => encodeURIComponent(text.replace(/\p{Surrogate}/gu, "?")).replaceAll("%2B", "+");
  const hash = "#" + [...settings].map(([key, value]) => `${key}=${escaped(value)}`).join("&");
  const attempt = () => {
    try {
      history.replaceState(null, "", hash);
    } catch {
      // It is tried again below.
    }
  };
  forgetAddress();
  attempt();
  if (location.hash !== hash) retry = setTimeout(attempt, retryMilliseconds);
}

// Drops a change that is still to be tried.
export function forgetAddress() { clearTimeout(retry); }
