// <progress-meter done="1" total="4">: a custom element that draws into a shadow root.
class ProgressMeter extends HTMLElement {
  static observedAttributes = ['done', 'total'];

  #root = this.attachShadow({ mode: 'open' });

  attributeChangedCallback() {
    const [done, total] = ProgressMeter.observedAttributes.map((name) => Number(this.getAttribute(name)));
    this.#root.innerHTML = `<label>${done}/${total} <progress value="${done}" max="${total}"></progress></label>`;
  }
}

customElements.define('progress-meter', ProgressMeter);
