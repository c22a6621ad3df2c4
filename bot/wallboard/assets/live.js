// A stream of events that never gives up, and the department's clock.
const SILENCE_MS = 16000; // three of the server's beats
const RETRY_MS = 2000;

// EventSource stops for good after an error page, and does not notice a dead connection, so both are handled here.
export function follow(address, onFrame, onLost) {
  let source, timer;

  function connect() {
    source = new EventSource(address);
    source.onmessage = (event) => {
      expect();
      onFrame(JSON.parse(event.data));
    };
    source.onerror = lose;
    expect();
  }

  function expect() {
    clearTimeout(timer);
    timer = setTimeout(lose, SILENCE_MS);
  }

  function lose() {
    source.close();
    clearTimeout(timer);
    timer = setTimeout(connect, RETRY_MS);
    onLost();
  }

  connect();
}

export class Clock {
  set({ now, offset }) {
    this.ahead = now - Date.now();
    this.offset = offset;
  }

  now() {
    return Date.now() + this.ahead;
  }

  // "1403", as it is said on the radio.
  time(at = this.now()) {
    return new Date(at + this.offset).toISOString().slice(11, 16).replace(":", "");
  }

  date() {
    const parts = { weekday: "short", month: "short", day: "numeric", timeZone: "UTC" };
    return new Date(this.now() + this.offset).toLocaleDateString("en-US", parts);
  }
}
