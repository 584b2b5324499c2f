/** One of the server's routes, of which only the latest answer matters. */
export class Route {
  #path;
  #pending = new AbortController();

  constructor(path) {
    this.#path = path;
  }

  cancel() {
    this.#pending.abort();
  }

  /** The answer, or null if it was cancelled or a later request took its place. */
  async ask(fields) {
    this.cancel();
    const { signal } = (this.#pending = new AbortController());
    let response, body;
    try {
      response = await fetch(this.#path, { method: "POST", body: new URLSearchParams(fields), signal });
      body = await response.text();
    } catch {
      if (!signal.aborted) throw new Error("The server does not answer. Is “gramd serve” still running?");
    }
    if (signal.aborted) return null;
    if (!response.ok) throw new Error(body);
    return JSON.parse(body);
  }
}
