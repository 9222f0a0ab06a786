// An audio worklet that hands on the microphone's sound, a quarter of a second at a time.

class Capture extends AudioWorkletProcessor {
  samples = new Int16Array(Math.round(sampleRate / 4));
  filled = 0;

  process([[channel = []]]) {
    for (const sample of channel) {
      this.samples[this.filled++] = Math.max(-1, Math.min(1, sample)) * 32767;
      if (this.filled === this.samples.length) {
        this.port.postMessage(this.samples);
        this.filled = 0;
      }
    }
    return true;
  }
}

registerProcessor("capture", Capture);
