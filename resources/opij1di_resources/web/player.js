// Turns the steps of each player on the page. The steps are all there already: nothing is computed here.
"use strict";

class Player {
  constructor(element) {
    this.element = element;
    this.steps = [...element.querySelectorAll("figure")];
    this.slider = element.querySelector("input");
    this.step = 0;
    this.timer = null;
    this.slider.addEventListener("input", () => this.seek(Number(this.slider.value)));
    element.querySelector(".back").addEventListener("click", () => this.seek(this.step - 1));
    element.querySelector(".on").addEventListener("click", () => this.seek(this.step + 1));
    element.querySelector(".play").addEventListener("click", () => this.toggle());
    for (const link of element.parentNode.querySelectorAll(".term")) {
      const term = link.hash.slice(1);
      link.addEventListener("mouseenter", () => this.light(term));
      link.addEventListener("focus", () => this.light(term));
      link.addEventListener("blur", () => this.light(""));
      link.addEventListener("mouseleave", () => link === document.activeElement || this.light(""));
      link.addEventListener("click", (event) => {
        event.preventDefault();
        this.find(term);
      });
    }
    element.classList.add("live");
    element.querySelector(".steps").setAttribute("aria-live", "polite");
    this.show(0);
  }

  get last() {
    return this.steps.length - 1;
  }

  show(wanted) {
    const step = Math.max(0, Math.min(wanted, this.last));
    const figure = this.steps[step];
    const scrolled = this.steps[this.step].querySelector(".chart").scrollLeft;
    this.element.classList.toggle("gliding", step === this.step + 1);
    this.steps[this.step].classList.remove("shown");
    figure.classList.add("shown");
    this.follow(figure, scrolled);
    this.step = this.slider.value = step;
    this.element.querySelectorAll(".code li").forEach((line, number) => {
      line.classList.toggle("lit", String(number) === figure.dataset.line);
    });
  }

  // Keeps a chart that is wider than the screen where it was, unless the step's work is near an edge or beyond.
  follow(figure, scrolled) {
    const chart = figure.querySelector(".chart");
    const centred = Number(figure.dataset.focus) * chart.scrollWidth - chart.clientWidth / 2;
    chart.scrollLeft = Math.abs(centred - scrolled) > chart.clientWidth / 3 ? centred : scrolled;
  }

  seek(step) {
    this.pause();
    this.show(step);
  }

  pause() {
    clearTimeout(this.timer);
    this.timer = null;
    this.element.classList.remove("playing");
  }

  toggle() {
    if (this.timer === null) {
      this.element.classList.add("playing");
      this.playFrom(this.step === this.last ? 0 : this.step + 1);
    } else {
      this.pause();
    }
  }

  playFrom(step) {
    this.show(step);
    if (this.step === this.last) {
      this.pause();
    } else {
      this.timer = setTimeout(() => this.playFrom(step + 1), Number(this.steps[step].dataset.rest));
    }
  }

  light(term) {
    for (const cells of this.element.querySelectorAll("[data-term]")) {
      cells.classList.toggle("lit", cells.dataset.term === term);
    }
  }

  // Goes to the nearest step that has the term. On a phone the picture is out of sight, under the text.
  find(term) {
    const inTurn = [...this.steps.slice(this.step), ...this.steps.slice(0, this.step)];
    const figure = inTurn.find((each) => each.querySelector(`[data-term="${term}"]`)) || inTurn[0];
    this.seek(this.steps.indexOf(figure));
    this.light(term);
    figure.querySelector(".chart").scrollIntoView({ block: "nearest" });
  }

  get heightInSight() {
    const box = this.element.getBoundingClientRect();
    return Math.min(box.bottom, innerHeight) - Math.max(box.top, 0);
  }
}

const players = [...document.querySelectorAll(".player")].map((element) => new Player(element));

// The arrow keys go to the player that is most in sight. Keys that scroll the page need its focus.
document.addEventListener("keydown", (event) => {
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  const focused = players.find((each) => each.element.contains(event.target) && each.heightInSight > 0);
  const player = focused || players.reduce((one, other) => (other.heightInSight > one.heightInSight ? other : one));
  const steps = { ArrowLeft: player.step - 1, ArrowRight: player.step + 1 };
  if (focused) Object.assign(steps, { Home: 0, End: player.last, PageUp: player.step - 1, PageDown: player.step + 1 });
  if (event.key in steps && player.heightInSight > 0) {
    player.seek(steps[event.key]);
  } else if (event.key === " " && focused && !event.target.closest("button")) {
    player.toggle();
  } else {
    return;
  }
  event.preventDefault();
});
