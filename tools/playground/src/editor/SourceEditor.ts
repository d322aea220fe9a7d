// The editor, as the rest of the page drives it.

import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import { nextDiagnostic, previousDiagnostic, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension, type Text } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";

import type { Candidate, Edit, Hint, Hover, Problem, Range } from "../compiler/protocol";
import { completion } from "./completion";
import { language } from "./language";
import { marks, showHints, showPointed, showRelated } from "./marks";
import { typeTooltip, underline } from "./tooltips";

/** Pixels between a place that is scrolled to and the editor's edge. */
const MARGIN = 60;

export interface Listener {
  edited(source: string): void;
  cursorMoved(at: number): void;
  /** Without a method, it is about the one at the cursor. */
  askedWhy(method: string | null): void;
  hover(at: number): Promise<Hover | null>;
  /** The text may be newer than the last that was reported. */
  candidates(source: string, at: number, signal: AbortSignal): Promise<Candidate[]>;
}

export class SourceEditor {
  readonly #view = new EditorView();
  #listener: Listener | null = null;
  /** The text that the compiler's places and edits are about. */
  #analysed: Text | null = null;

  get element(): HTMLElement {
    return this.#view.dom;
  }

  listen(listener: Listener) {
    this.#listener = listener;
  }

  /** Starts afresh, with nothing to undo. */
  open(source: string) {
    this.#view.setState(EditorState.create({ doc: source, extensions: this.#extensions() }));
    this.#view.scrollDOM.scrollTo(0, 0);
  }

  /** Shows what the compiler found in `source`, unless the text has changed since. */
  annotate(source: string, hints: Hint[], problems: Problem[]) {
    const { state } = this.#view;
    if (state.doc.toString() !== source) return;
    this.#analysed = state.doc;
    const apply = this.apply.bind(this);
    this.#view.dispatch(
      setDiagnostics(
        state,
        problems.flatMap((problem) => underline(problem, apply)),
      ),
      { effects: [showHints(hints), showRelated(problems), showPointed(null)] },
    );
  }

  apply(edits: Edit[]) {
    const first = edits[0];
    if (!first || !this.#isAnalysed()) return;
    this.#view.dispatch({
      changes: edits,
      selection: { anchor: first.from },
      scrollIntoView: true,
    });
    this.#view.focus();
  }

  /** Marks a place, or none. */
  point(range: Range | null) {
    this.#view.dispatch({ effects: showPointed(this.#holds(range) ? range : null) });
  }

  /** Marks a place and scrolls to it. */
  reveal(range: Range) {
    if (!this.#holds(range)) return;
    const scroll = EditorView.scrollIntoView(range.from, { yMargin: MARGIN });
    this.#view.dispatch({ effects: [showPointed(range), scroll] });
  }

  /** Scrolls the editor, and never the page, if a place is out of sight and nobody is typing. */
  follow(range: Range) {
    if (!this.#holds(range) || this.#view.hasFocus) return;
    const [{ top }, scroller] = [this.#view.lineBlockAt(range.from), this.#view.scrollDOM];
    const below = top - scroller.scrollTop;
    if (below < 0 || below > scroller.clientHeight - MARGIN) scroller.scrollTop = top - MARGIN;
  }

  /** Puts the cursor at a place, ready for typing. */
  goTo(range: Range) {
    if (!this.#holds(range)) return;
    this.reveal(range);
    this.#view.dispatch({ selection: { anchor: range.from } });
    this.#view.focus();
  }

  #isAnalysed(): boolean {
    return this.#view.state.doc === this.#analysed;
  }

  #holds(range: Range | null): boolean {
    return range !== null && this.#isAnalysed() && range.to <= this.#view.state.doc.length;
  }

  #extensions(): Extension {
    const askWhy = (method: string | null) => {
      this.#listener?.askedWhy(method);
      return true;
    };
    return [
      [lineNumbers(), highlightSpecialChars(), history(), bracketMatching(), closeBrackets()],
      [
        language,
        indentOnInput(),
        syntaxHighlighting(classHighlighter),
        marks,
        EditorView.lineWrapping,
      ],
      typeTooltip(async (at) => (await this.#listener?.hover(at)) ?? null),
      completion(async (...request) => (await this.#listener?.candidates(...request)) ?? []),
      EditorView.contentAttributes.of({ "aria-label": "Program" }),
      keymap.of([
        { key: "Mod-i", run: () => askWhy(null) },
        { key: "F8", run: nextDiagnostic, shift: previousDiagnostic },
        ...closeBracketsKeymap,
        ...defaultKeymap,
        ...historyKeymap,
      ]),
      EditorView.domEventHandlers({
        mousedown: ({ target }) => {
          const method = target instanceof HTMLElement ? target.dataset.method : undefined;
          return method !== undefined && askWhy(method);
        },
      }),
      EditorView.updateListener.of(({ docChanged, transactions, state }) => {
        if (docChanged) this.#listener?.edited(state.doc.toString());
        if (transactions.some((transaction) => transaction.isUserEvent("select"))) {
          this.#listener?.cursorMoved(state.selection.main.head);
        }
      }),
    ];
  }
}
