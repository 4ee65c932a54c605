export interface Finding {
  /** A problem fails the check; a note does not. */
  readonly level: "problem" | "note";
  readonly text: string;
}

/** What a check found. Each subject is reported once, with its first example. */
export class Findings {
  private readonly bySubject = new Map<string, Finding>();

  add(level: Finding["level"], subject: string, text: string): void {
    const key = `${level} ${subject}`;
    if (!this.bySubject.has(key)) this.bySubject.set(key, { level, text });
  }

  list(): Finding[] {
    return [...this.bySubject.values()];
  }
}
