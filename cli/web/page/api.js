/**
 * One of the server's routes, of which only the latest answer matters.
 * @template Answer
 */
export class Route {
  #path;
  #pending = new AbortController();

  /** @param {string} path */
  constructor(path) {
    this.#path = path;
  }

  cancel() {
    this.#pending.abort();
  }

  /**
   * The answer, or null if it was cancelled or a later request took its place.
   * @param {Record<string, string>} fields
   * @returns {Promise<Answer | null>}
   */
  async ask(fields) {
    this.cancel();
    const { signal } = (this.#pending = new AbortController());
    let response, body;
    try {
      response = await fetch(this.#path, { method: "POST", body: new URLSearchParams(fields), signal });
      body = await response.text();
    } catch {
      if (signal.aborted) return null;
      throw new Error("The server does not answer. Is “gramd serve” still running?");
    }
    if (signal.aborted) return null;
    if (!response.ok) throw new Error(body);
    /** @type {unknown} */
    const answer = JSON.parse(body);
    return /** @type {Answer} */ (answer);
  }
}

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));
