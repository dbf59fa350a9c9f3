// A figure: controls, and the picture for wherever they stand. It comes from the recording, or else from Python.

import { invites } from "../../figures/browser/hints.js";
import { setText } from "../../figures/browser/nodes.js";
import { element } from "../../figures/browser/plot.js";
import { Chunk, chunkOf } from "./chunks.js";
import { LiveView } from "./live.js";
import { recordedOnly, withPython } from "./offer.js";
import { Output } from "./output.js";
import { frameNumber, positionAt, recordedValues, withinRecording } from "./position.js";
import { Toolbar } from "./toolbar.js";

/** @import { Palette } from "../../figures/browser/marks.js" */
/** @import { Pick } from "../../figures/browser/plot.js" */
/** @import { Sentence } from "../../widgets/browser/sentence.js" */
/** @import { Action } from "./live.js" */
/** @import { Position, Spec } from "./position.js" */
/** @import { Python, Runtime } from "./python.js" */
/** @typedef {{sentence: Sentence, panels: [string, number][], idle: string[]}} RecordedFrame */
/** @typedef {{palette: Palette, hint: string, python: Runtime | null}} PageData what every page is given */

const NOT_LOADED = "This picture could not be loaded. Check your connection and move a control, or reload the page.";
const NOT_DRAWN = "Python could not draw this figure. Reload the page, and try other settings.";
let [channels, isPointerDown] = [0, false];
for (const type of ["pointerdown", "pointerup", "pointercancel"]) {
  // A menu that opens takes the pointer, and the page may never hear of its release.
  const note = (/** @type {Event} */ { target }) => {
    isPointerDown = type === "pointerdown" && !(target instanceof HTMLSelectElement);
  };
  addEventListener(type, note, true);
}

export class Figure {
  warning = element("p", "site-warning");
  /** @type {Spec | undefined} A figure that only follows Python has none. */
  spec;
  /** @type {Position} */
  position = {};
  /** @type {Position} */
  #opening = {};
  /** @type {LiveView | undefined} It is opened by the first action that needs Python, and then told of them all. */
  #live;
  /** @type {string[]} the controls that do nothing in the latest recorded frame */
  #idle = [];
  /** @type {Position | undefined} what Python failed to reach, for when it is tried again */
  #unreached;
  /** @type {Position} by the address */
  #asked = {};
  #hasEveryStop = false;
  #request = 0;
  #isTouched = false;
  #lastTap = "";
  #python;
  #onMove;
  #toolbar;
  #output;

  /** @param {PageData} data @param {Python} python @param {() => void} onMove */
  constructor(data, python, onMove) {
    this.#python = python;
    this.#onMove = onMove;
    this.#output = new Output(data, (pick) => this.#answer(pick));
    this.#toolbar = new Toolbar(
      { act: (name, value) => this.#work(name, value), isLoading: () => !this.#output.isFinal },
      () => python.start(),
    );
    this.toolbar = this.#toolbar.root;
    this.output = this.#output.root;
    this.warning.setAttribute("role", "status");
    for (const type of ["pointerdown", "keydown"]) {
      this.output.addEventListener(type, (event) => {
        this.#isTouched = event instanceof PointerEvent && event.pointerType === "touch";
      });
    }
    python.addEventListener("change", () => this.#followPython());
    // It waits for the click that follows, whose button might otherwise move away.
    addEventListener("pointerup", () => {
      if (this.#hasEveryStop !== python.isRunning) setTimeout(() => this.#drawControls());
    });
  }

  /**
   * Start afresh, at the opening position except for what is asked.
   * @param {Spec | undefined} spec @param {Position} opening @param {Position} [asked] @param {string} [warning]
   */
  show(spec, opening, asked = {}, warning = "") {
    this.#close();
    this.#toolbar.pause();
    if (spec !== this.spec) {
      this.#toolbar.clear();
      this.#output.clear();
    }
    [this.spec, this.#opening, this.#asked, this.#unreached] = [spec, opening, asked, undefined];
    this.position = { ...opening, ...asked };
    setText(this.warning, warning);
    if (!spec) return this.#toolbar.clear();
    if (this.#frame === undefined && this.#canRun) {
      // What the address leaves out is left to the view, since a design brings its own N and range of k.
      const ofStage = Object.entries(opening).filter(([name, value]) => value !== spec.live?.position[name]);
      this.#open({ ...Object.fromEntries(ofStage), ...asked });
      if (spec.first && !this.#output.panels.size) this.#present(new Chunk(spec.first), 0); // to hold its room
    } else {
      this.#keepWithinRecording(spec, warning);
    }
    this.#draw();
  }

  /** Show whatever view Python puts on this channel with `show`. @param {string} channel */
  follow(channel) {
    this.show(undefined, {});
    this.#output.clear();
    this.#live = this.#liveView(channel);
  }

  /** The number of the recorded frame for the position, if there is one. */
  get #frame() {
    return frameNumber(this.spec, this.position);
  }

  /** All the view's controls, as far as they are known. */
  get #whole() {
    return (this.#frame === undefined && this.#live?.state) || this.spec?.live;
  }

  get #canRun() {
    return Boolean(!this.spec || this.spec.live) && !this.#python.obstacle;
  }

  /** A control was moved to a value, or a button was pressed. @param {string} name @param {string} [value] */
  #work(name, value) {
    if (this.spec && name === "reset") {
      this.show(this.spec, this.#opening);
      return this.#onMove();
    }
    const moved = value === undefined ? undefined : { ...this.position, [name]: value };
    const isRecorded = moved && frameNumber(this.spec, moved) !== undefined;
    if (!isRecorded && !this.#canRun) return;
    // A recording shows a button as only on or off. Python's own may have more to do, such as Stop.
    const isPress =
      this.#frame === undefined && this.#whole?.controls.some((c) => c.name === name && c.kind === "press");
    if (this.#live || !isRecorded) this.#send(isPress ? { name } : { name, value });
    [this.position, this.#unreached] = [moved ?? this.position, undefined];
    setText(this.warning, "");
    // Only Python knows what else a move changes, when it comes from a position that was not recorded.
    if (isRecorded && !(this.#python.isRunning && this.#live?.picture)) this.#draw();
    else this.#wait();
    this.#onMove();
  }

  /** @param {Pick} gesture */
  #answer(gesture) {
    if (!this.#canRun) return;
    if (!this.#live) {
      const panels = [...this.#output.panels.values()].filter((panel) => invites(panel, gesture.topic));
      const isErasing = panels.some(({ plots = [] }) => plots.some(({ readout }) => readout?.gesture === "sweep"));
      // A finger has to tap in order to read a value, which is no reason to download Python. A second tap is.
      const [tap, lastTap] = [`${gesture.topic} ${gesture.id}`, this.#lastTap];
      this.#lastTap = tap;
      const isReading = this.#isTouched && !gesture.act && !isErasing && tap !== lastTap && !this.#python.isRunning;
      if (!panels.length || isReading) return;
    }
    this.#toolbar.pause();
    this.#send({ gesture });
    this.#wait();
  }

  /** @param {Action} action */
  #send(action) {
    if (!this.#live) this.#open(this.position);
    this.#live?.send(action);
  }

  /** @param {Position} position */
  #open(position) {
    this.#live = this.#liveView(`figure ${++channels}`);
    this.#live.send({ source: this.spec?.live?.source, position });
  }

  #close() {
    this.#live?.close();
    this.#live = undefined;
    this.#request++;
  }

  /** @param {string} channel @returns {LiveView} */
  #liveView(channel) {
    return new LiveView(this.#python, channel, {
      recorded: this.spec && recordedValues(this.spec),
      onChange: (warning) => this.#followView(warning),
      onError: (error) => {
        if (!this.#python.isRunning) return; // The status line says why.
        console.error(error);
        if (this.spec) this.#close();
        this.#output.clear(NOT_DRAWN);
      },
    });
  }

  /** @param {string} [warning] */
  #followView(warning) {
    const [before, { state, unanswered = [] }] = [JSON.stringify(this.position), this.#live ?? {}];
    const moves = unanswered.filter(({ value }) => value !== undefined).map(({ name, value }) => [name, value]);
    this.position = { ...state?.position, ...Object.fromEntries(moves) };
    if (warning) setText(this.warning, warning);
    this.#draw();
    if (JSON.stringify(this.position) !== before) this.#onMove();
  }

  /** Python has started, and so the sliders have every value; or it has failed, and they have only the recorded ones. */
  #followPython() {
    const { spec } = this;
    if (!spec?.live) return;
    if (this.#python.isRunning && this.#unreached) {
      this.show(spec, this.#opening, this.#unreached);
      return this.#onMove();
    }
    if (!this.#python.isRunning) {
      this.#close();
      const isChosen = (/** @type {string[]} */ [name, value]) => name in this.#asked || value !== this.#opening[name];
      const chosen = Object.fromEntries(Object.entries(this.position).filter(isChosen));
      if (this.#frame === undefined) this.#unreached = chosen;
      this.#keepWithinRecording(spec);
    }
    if (this.#live) this.#drawControls();
    else this.#draw();
  }

  /** @param {Spec} spec @param {string} [earlierWarning] */
  #keepWithinRecording(spec, earlierWarning = "") {
    const { position, warning } = withinRecording(spec, this.position, this.#opening);
    this.position = position;
    if (warning) setText(this.warning, `${earlierWarning} ${warning}`.trim());
  }

  #wait() {
    this.#request++;
    this.#output.fade();
    this.#drawControls();
  }

  #draw() {
    const [spec, number, live] = [this.spec, this.#frame, this.#live];
    this.#output.renderer.answersGestures = this.#canRun;
    // During a drag the browser puts painting first, so the frames of a glide would hold up Python's next picture.
    this.#output.renderer.glides = !(live && isPointerDown);
    if (spec && number !== undefined) return this.#drawRecorded(spec, number);
    if (!live?.picture) return this.#wait();
    this.#request++;
    const { sentence, status } = live.picture;
    // While a drag goes on, each picture is drawn although a newer one has been asked for.
    this.#output.draw(sentence, live.panels, status);
    if (live.unanswered.length) this.#output.fade();
    this.#drawControls();
  }

  /** @param {Spec} spec @param {number} number */
  #drawRecorded(spec, number) {
    const { chunk, arrival } = chunkOf(spec.frames, number);
    const first = number === frameNumber(spec, positionAt(spec)) && spec.first;
    if (chunk) this.#present(chunk, number % spec.frames.size);
    else if (first) this.#present(new Chunk(first), 0);
    else this.#wait();
    const request = ++this.#request;
    arrival.then(
      (arrived) => {
        if (request !== this.#request) return;
        if (!chunk && !first) this.#present(arrived, number % spec.frames.size);
        for (const { name, values, stride } of spec.controls) {
          const place = values.indexOf(this.position[name]);
          for (const step of [1, -1]) if (place + step in values) chunkOf(spec.frames, number + step * stride);
        }
      },
      () => request === this.#request && !first && this.#output.clear(NOT_LOADED),
    );
  }

  /** @param {Chunk} chunk @param {number} line */
  #present(chunk, line) {
    const /** @type {RecordedFrame} */ { sentence, panels, idle } = chunk.at(line);
    this.#idle = idle;
    this.#output.draw(sentence, new Map(panels.map(([name, at]) => [name, chunk.at(at)])));
    this.#drawControls();
  }

  #drawControls() {
    const [{ spec, position }, whole] = [this, this.#whole];
    if (!isPointerDown) this.#hasEveryStop = this.#python.isRunning; // A track must not change under a hand.
    const offer =
      whole && (this.#canRun || !spec)
        ? withPython(spec, whole, this.#idle, this.#hasEveryStop)
        : recordedOnly(spec, this.#idle);
    this.#toolbar.draw(offer, position);
  }
}
