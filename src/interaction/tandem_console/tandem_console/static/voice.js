// The conversation's microphone and speaker. Sound travels as WAV files, in base 64.

const HEADER = 44;
const LONGEST_TALK = 120_000;

export default function (panel) {
  const microphone = new Microphone(panel);
  const speaker = new Speaker(panel);
  document.addEventListener("click", async ({ target }) => {
    if (target.closest(".sound")) speaker.turn(!speaker.on); // any panel may have such a button
    if (!target.closest(".microphone")) return;
    if (microphone.on) return microphone.stop();
    speaker.turn(true); // whoever talks expects to hear the answer
    await microphone.start();
  });
  panel.on("event", (wav) => (wav.sound ? speaker.music.play(wav.sound) : speaker.voice.play(wav)));
  panel.on("connected", () => speaker.on && speaker.turn(true));
}

function press(button, pressed) {
  for (const each of document.querySelectorAll(button)) each.ariaPressed = pressed;
}

class Microphone {
  on = false;

  constructor(panel) {
    this.panel = panel;
  }

  async start() {
    if (!navigator.mediaDevices) {
      return this.panel.notify("browsers allow a microphone only on localhost or over HTTPS");
    }
    this.on = true;
    const audio = (this.audio = new AudioContext());
    try {
      await audio.audioWorklet.addModule("static/capture.js");
      const stream = await navigator.mediaDevices.getUserMedia({ audio: { channelCount: 1 } });
      const close = () => stream.getTracks().forEach((track) => track.stop());
      if (!this.on || audio !== this.audio) return close(); // turned off while the browser asked
      this.close = close;
      const capture = new AudioWorkletNode(audio, "capture", { numberOfOutputs: 0 });
      capture.port.onmessage = async ({ data }) => {
        if (this.on && !(await this.send(data))) this.stop(false);
      };
      audio.createMediaStreamSource(stream).connect(capture);
    } catch (error) {
      this.stop(false);
      return this.panel.notify(`the microphone cannot be used: ${error.message}`);
    }
    press(".microphone", true);
    this.timer = setTimeout(() => this.stop(), LONGEST_TALK);
  }

  stop(finish = true) {
    if (!this.on) return;
    this.on = false;
    clearTimeout(this.timer);
    if (finish) this.send(new Int16Array()); // no samples: the utterance is over
    this.close?.();
    this.audio.close();
    press(".microphone", false);
  }

  send(samples) {
    const bytes = wavFile(samples, this.audio.sampleRate);
    const text = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
    return this.panel.call("talk", { wav: btoa(text) });
  }
}

class Speaker {
  on = false;
  voice = new Channel(this);
  music = new Channel(this);

  constructor(panel) {
    this.panel = panel;
  }

  turn(on) {
    this.on = on;
    this.audio ??= new AudioContext();
    if (!on) [this.voice, this.music].forEach((channel) => channel.hush());
    press(".sound", on);
    this.panel.call("listen", { on });
  }
}

/** Plays WAV files one after another. */
class Channel {
  #sounding = new Set();
  #free = 0;
  #turn = Promise.resolve();

  constructor(speaker) {
    this.speaker = speaker;
  }

  play(wav) {
    const bytes = Uint8Array.from(atob(wav), (character) => character.charCodeAt(0));
    this.#turn = this.#turn.then(() => this.#sound(bytes)).catch(console.error);
  }

  async #sound(bytes) {
    const { on, audio } = this.speaker;
    if (!on || bytes.length <= HEADER) return this.hush();
    const buffer = await audio.decodeAudioData(bytes.buffer);
    const source = new AudioBufferSourceNode(audio, { buffer });
    const start = Math.max(this.#free, audio.currentTime);
    source.connect(audio.destination);
    source.onended = () => this.#sounding.delete(source);
    source.start(start);
    this.#sounding.add(source);
    this.#free = start + buffer.duration;
  }

  hush() {
    this.#sounding.forEach((source) => source.stop());
    this.#free = 0;
  }
}

function wavFile(samples, rate) {
  const text = (word) => new Uint32Array(new TextEncoder().encode(word).buffer)[0];
  const [monoPcm, sixteenBit] = [0x10001, 0x100002];
  const size = samples.byteLength;
  const header = new Uint32Array([
    ...[text("RIFF"), HEADER - 8 + size, text("WAVE")],
    ...[text("fmt "), 16, monoPcm, rate, 2 * rate, sixteenBit],
    ...[text("data"), size],
  ]);
  const file = new Uint8Array(HEADER + size);
  file.set(new Uint8Array(header.buffer));
  file.set(new Uint8Array(samples.buffer), HEADER);
  return file;
}
