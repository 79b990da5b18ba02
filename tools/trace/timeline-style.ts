/** How many times wider than the window the timeline can be drawn. Radio buttons choose, so the page needs no script. */
export const ZOOMS = [1, 4, 16, 64];

const zoomRules = ZOOMS.map(
  (zoom) => `body:has(#zoom${zoom}:checked) .lanes { --zoom: ${zoom}; }
body:has(#zoom${zoom}:checked) .zoom${zoom} { display: inline; }`,
);

export const STYLE = `
:root { color-scheme: light dark; --paper: #fff; --ink: #1c2430; --faint: #5d6878; --rule: #e2e6ec; --run: #1f5fbf; --late: #e8960c; --failed: #d1242f; --task: #8250df; --pin: #1a7f5a; }
@media (prefers-color-scheme: dark) {
  :root { --paper: #14181f; --ink: #e4e8ee; --faint: #98a3b3; --rule: #2b323d; --run: #6aa6ff; --failed: #ff6b6b; --task: #c297ff; --pin: #4ac796; }
}
body { margin: 20px 24px; background: var(--paper); color: var(--ink); font: 14px/1.4 system-ui, sans-serif; }
h1 { margin: 0; font-size: 20px; overflow-wrap: anywhere; }
p { margin: 2px 0 0; color: var(--faint); }
.keys { display: flex; flex-wrap: wrap; gap: 6px 20px; margin: 14px 0 10px; }
.keys svg { width: 16px; height: 12px; margin-right: 6px; }
.zooms { margin-left: auto; }
.scroller { overflow-x: auto; container-type: inline-size; }
.lanes { --zoom: 1; --label: min(230px, 40cqw); display: grid; width: max-content; grid-template-columns: var(--label) calc((100cqw - var(--label)) * var(--zoom)); }
.label { position: sticky; left: 0; padding: 7px 12px 0 0; background: var(--paper); }
.label b, .label small { display: block; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.label small { color: var(--faint); }
.label, .lanes > svg { border-bottom: 1px solid var(--rule); }
.lanes > svg { width: 100%; height: 52px; }
.lanes > .axis { height: 24px; }
.axis g { display: none; }
.axis line { stroke: var(--faint); }
.axis text { fill: var(--faint); font-size: 12px; transform: translateX(4px); }
.run { fill: var(--run); stroke: var(--run); stroke-width: 2px; }
.task { fill: var(--task); stroke: var(--task); stroke-width: 2px; }
.pin { fill: none; stroke: var(--pin); stroke-width: 1.5px; vector-effect: non-scaling-stroke; }
.line line { stroke: var(--faint); stroke-width: 2px; }
.line text { fill: var(--ink); font: 12px ui-monospace, monospace; }
.failed { fill: var(--failed); stroke: var(--failed); stroke-width: 3px; }
.late { fill: var(--late); }
.missed { fill: var(--paper); stroke: var(--failed); stroke-width: 2px; }
${zoomRules.join('\n')}
`;
