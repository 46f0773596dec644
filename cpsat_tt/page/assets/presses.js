// What presses of the mouse must not do: act twice, or be lost to a redrawing.

const LONGEST_PRESS = 700; // milliseconds

/**
 * A double click on a button is one click. Its second half would land on whatever the first has put there,
 * such as Unpin in the place of Pin. A button that is meant to be clicked on and on has `data-repeats`.
 */
export function ignoreDoubleClicks() {
  let beganOnButton = false;
  const guard = (event) => {
    if (event.type === "click" && event.detail === 1) {
      beganOnButton = event.target.closest?.(':is(button, [role="button"]):not([data-repeats])') != null;
    }
    if (event.detail < 2 || !beganOnButton) return;
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  const forget = (event) => {
    if (event.detail === 1) beganOnButton = false;
  };
  addEventListener("mousedown", forget, true);
  for (const type of ["mousedown", "click", "dblclick"]) addEventListener(type, guard, true);
}

/** Gives a `draw` that waits for a press to end. A button that is replaced while it is pressed loses its click. */
export function betweenPresses(drawNow) {
  let [press, isDue] = [null, false];
  const draw = () => {
    isDue = press !== null;
    if (!isDue) drawNow();
  };
  const releaseAfter = (delay) => {
    clearTimeout(press);
    press = setTimeout(() => {
      press = null;
      if (isDue) draw();
    }, delay);
  };
  addEventListener("pointerdown", () => releaseAfter(LONGEST_PRESS));
  addEventListener("pointerup", (event) => event.pointerType === "mouse" && releaseAfter(0));
  addEventListener("click", () => releaseAfter(0));
  return draw;
}
