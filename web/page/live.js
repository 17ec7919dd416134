// Only in a page that `view --watch` writes. A page may load a script that lies beside it, with no
// server, so the watcher keeps its news in one, and the page loads that again and again.

/** @typedef {{stamp: string, busy: boolean, trouble: string}} News */

const [POLL, RETRY] = [200, 5_000];
const { news = '', stamp } = document.getElementById('live')?.dataset ?? {};
const banner = /** @type {HTMLElement} */ (document.getElementById('live'));

/** @param {News} latest */
function receive(latest) {
  if (latest.stamp !== stamp) {
    window.dispatchEvent(new Event('outdated'));
    location.reload();
  }
  const text = latest.busy ? 'Building…' : latest.trouble;
  if (banner.textContent !== text) banner.textContent = text;
  banner.hidden = text === '';
  banner.classList.toggle('busy', latest.busy);
}

function poll() {
  const script = document.createElement('script');
  script.src = `${encodeURIComponent(news)}?${Date.now()}`;
  script.onload = script.onerror = (event) => {
    script.remove();
    setTimeout(poll, event instanceof Event && event.type === 'load' ? POLL : RETRY);
  };
  document.head.append(script);
}

Object.assign(window, { receive });
poll();
