// The day explorer. Its data comes from qa/reporting/pages/explorer.py.
(async () => {
  const byId = (id) => document.getElementById(id);
  const COLOURS = { before: "#D55E00", after: "#0072B2", interval: "#c5e0f2", flagged: "#1f2933" };

  const bytes = Uint8Array.from(atob(byId("explorer-data").textContent), (c) => c.charCodeAt(0));
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  const data = await new Response(unpacked).json();
  const cellsInDay = Math.ceil(1440 / data.minutes);
  const isRepair = data.stages.length > 1;
  const days = data.days.map(([row, date, label]) => ({ row, date, label }));

  // Each number is stored as its step from the last known one.
  function summed(steps, decimals = 0) {
    let total = 0;
    return steps.map((step) => (step === null ? null : (total += step) / 10 ** decimals));
  }

  const columns = data.columns.map((column) => {
    const [before, after, low, high] = ["before", "after", "low", "high"].map((key) =>
      summed(column[key], column.decimals),
    );
    const changes = new Map(
      summed(column.changed).map((cell, n) => {
        const [step, rule, isEstimate] = data.reasons[column.reasons[n]] ?? [];
        return [cell, { after: after[n], low: low[n], high: high[n], step, rule, isEstimate }];
      }),
    );
    return { ...column, before, changes };
  });

  const flags = data.flags.map((flag) => {
    const cells = new Uint8Array(days.length * cellsInDay);
    const edges = summed(flag.edges);
    for (let n = 0; n < edges.length; n += 2) cells.fill(1, edges[n], edges[n + 1]);
    return { ...flag, cells };
  });

  const nearestDay = (row) =>
    days.reduce((best, each, n) => (Math.abs(each.row - row) < Math.abs(days[best].row - row) ? n : best), 0);
  let day = nearestDay(data.start[0]);
  let column = columns.find((each) => each.name === data.start[1]);

  const isAbout = (flag) => !flag.columns.length || flag.columns.includes(column.name);
  const cellsOf = (n) => Array.from({ length: cellsInDay }, (_, cell) => n * cellsInDay + cell);

  function recordsOfDay() {
    return cellsOf(day).map((cell, n) => ({
      end: data.firstEnd + n * data.minutes,
      before: column.before[cell],
      after: column.before[cell],
      low: null,
      isChanged: column.changes.has(cell),
      ...column.changes.get(cell),
      flags: flags.filter((flag) => flag.per === "record" && flag.cells[cell] && isAbout(flag)),
    }));
  }

  function element(tag, text, className) {
    return Object.assign(document.createElement(tag), { textContent: text, className: className ?? "" });
  }

  function flagNames(found) {
    return [...new Set(found.map((flag) => flag.rule))].flatMap((rule) => {
      const own = found.filter((flag) => flag.rule === rule);
      const isLeft = isRepair && own.some((flag) => flag.stage === 1);
      return [element("span", isLeft ? `${rule} (left)` : rule, own[0].severity), " "];
    });
  }

  function showTable(records) {
    const number = (value) => (value === null ? "missing" : value.toFixed(column.decimals));
    const twoDigits = (value) => String(Math.floor(value)).padStart(2, "0");
    const head = document.createElement("tr");
    const titles = isRepair ? [...data.stages, "90% interval"] : ["Value"];
    head.append(element("th", "Until"), ...titles.map((title) => element("th", title, "number")));
    head.append(element("th", isRepair ? "Flagged by; changed by" : "Flagged by"));
    const rows = records.map((record) => {
      const row = element("tr", "", record.isChanged ? "changed" : "");
      row.append(element("th", `${twoDigits(record.end / 60)}:${twoDigits(record.end % 60)}`));
      row.append(element("td", number(record.before), "number before"));
      if (isRepair) {
        const interval = record.low === null ? "" : `${number(record.low)} to ${number(record.high)}`;
        row.append(element("td", number(record.after), "number after"), element("td", interval, "number"));
      }
      const why = element("td", "", "why");
      why.append(...flagNames(record.flags));
      if (record.step) {
        const step = element("b", record.step.replaceAll("+", ", ") + (record.isEstimate ? " (estimate)" : ""));
        step.title = `For ${record.rule}`;
        why.append(step);
      }
      row.append(why);
      return row;
    });
    byId("day-values").tHead.replaceChildren(head);
    byId("day-values").tBodies[0].replaceChildren(...rows);
  }

  function showChart(records) {
    const known = records.flatMap((r) => [r.before, r.after, r.low, r.high]).filter(Number.isFinite);
    const [least, most] = known.length ? [Math.min(...known), Math.max(...known)] : [0, 1];
    const span = most - least || Math.max(1, Math.abs(most) / 100);
    const power = 10 ** Math.floor(Math.log10(span / 5));
    const step = power * [1, 2, 5, 10].find((factor) => span / (power * factor) <= 5);
    const low = Math.floor(least / step) * step;
    const ticks = Math.max(Math.ceil((most - low) / step), 1);
    const x = (minutes) => (56 + (Math.min(Math.max(minutes, 0), 1440) / 1440) * 370).toFixed(1);
    const y = (value) => (232 - ((value - low) / (ticks * step)) * 220).toFixed(1);
    const middle = (record) => x(record.end - data.minutes / 2);

    const marks = [];
    for (let n = 0; n <= ticks; n++) {
      const value = low + n * step;
      marks.push(`<path class="grid" d="M56 ${y(value)}H426"/>`);
      marks.push(`<text x="50" y="${y(value)}" dy="4" text-anchor="end">${+value.toPrecision(6)}</text>`);
    }
    for (const hour of [0, 6, 12, 18, 24]) {
      marks.push(`<text x="${x(hour * 60)}" y="252" text-anchor="middle">${hour}:00</text>`);
    }
    const legend = [];
    function draw(label, shape, colour, attributes, path) {
      if (!path) return;
      marks.push(`<path stroke="${colour}" ${attributes} d="${path}"/>`);
      const key = element("span", label);
      key.prepend(element("i", "", shape));
      key.firstChild.style.color = colour;
      if (label) legend.push(key);
    }
    const curve = (key) =>
      records
        .map((r, n) => (r[key] === null ? "" : `${(records[n - 1]?.[key] ?? null) === null ? "M" : "L"}${middle(r)} ${y(r[key])}h0`))
        .join("");
    const bars = records.filter((r) => r.low !== null).map((r) => `M${middle(r)} ${y(r.low)}V${y(r.high)}`);
    draw("90% interval", "box", COLOURS.interval, `stroke-width="${340 / cellsInDay}"`, bars.join(""));
    if (isRepair) draw("Before", "line dashed", COLOURS.before, 'class="line" stroke-dasharray="5 3"', curve("before"));
    draw(isRepair ? "After" : "", "line", COLOURS.after, 'class="line"', curve("after"));
    const crosses = records.filter((r) => r.flags.length).map((r) => `M${middle(r)} ${y(r.before ?? low)}m-3-3 6 6m0-6-6 6`);
    draw("flagged", "cross", COLOURS.flagged, 'class="cross"', crosses.join(""));
    byId("day-chart").innerHTML = marks.join(""); // numbers only, and no text from the file
    byId("day-legend").replaceChildren(...legend);
  }

  function showNotes() {
    const onThisDay = flags.filter((flag) => cellsOf(day).some((cell) => flag.cells[cell]));
    const changed = columns.filter((each) => cellsOf(day).some((cell) => each.changes.has(cell)));
    const notes = onThisDay.length ? ["Findings on this day: ", ...flagNames(onThisDay)] : ["No finding on this day. "];
    if (changed.length) notes.push(document.createElement("br"), "Changed: ");
    for (const each of changed) {
      notes.push(Object.assign(element("a", each.title, "day"), { href: addressOf(each) }), " ");
    }
    if (data.isMean) notes.push(document.createElement("br"), `Values are means of ${data.minutes} minutes.`);
    byId("day-notes").replaceChildren(...notes);
  }

  const addressOf = (shown) => `#day=${days[day].date}&column=${shown.name}`;

  function show() {
    const records = recordsOfDay();
    byId("day").selectedIndex = day;
    byId("column").value = column.name;
    byId("day-title").textContent = `${column.title} on ${days[day].label}${column.unit && `, ${column.unit}`}`;
    showTable(records);
    showChart(records);
    showNotes();
  }

  function goTo(newDay, name) {
    day = Math.min(Math.max(newDay, 0), days.length - 1);
    column = columns.find((each) => each.name === name) ?? column;
    history.replaceState(null, "", addressOf(column));
    show();
  }

  function open(newDay, name) {
    goTo(newDay, name);
    byId("explorer").scrollIntoView();
    byId("explorer").focus({ preventScroll: true });
  }

  // An address may leave out the year, which in a typical year differs from month to month.
  function follow(address) {
    const asked = new URLSearchParams(address.slice(1));
    const date = asked.get("day");
    if (!date) return;
    const exact = days.findIndex((each) => each.date === date);
    const found = exact >= 0 ? exact : days.findIndex((each) => each.date.endsWith(date.slice(-5)));
    if (found >= 0) open(found, asked.get("column"));
  }

  function stepToMarked(direction) {
    const own = flags.filter((flag) => isAbout(flag) && flag.per !== "file");
    const isMarked = (cell) => column.changes.has(cell) || own.some((flag) => flag.cells[cell]);
    let n = day + direction;
    while (days[n] && !cellsOf(n).some(isMarked)) n += direction;
    if (days[n]) goTo(n);
  }

  byId("day").append(...days.map((each) => new Option(each.label, each.date)));
  byId("column").append(...columns.map((each) => new Option(each.title, each.name)));
  byId("day").onchange = () => goTo(byId("day").selectedIndex);
  byId("column").onchange = () => goTo(day, byId("column").value);
  byId("previous-day").onclick = () => goTo(day - 1);
  byId("next-day").onclick = () => goTo(day + 1);
  byId("previous-marked").onclick = () => stepToMarked(-1);
  byId("next-marked").onclick = () => stepToMarked(1);
  addEventListener("hashchange", () => follow(location.hash));
  addEventListener("keydown", (event) => {
    const direction = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!direction || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    if (event.shiftKey) stepToMarked(direction);
    else goTo(day + direction);
  });
  addEventListener("click", (event) => {
    const address = event.target.closest("a")?.getAttribute("href");
    if (address?.startsWith("#day=")) {
      event.preventDefault();
      history.pushState(null, "", address); // so that Back returns to the finding
      follow(address);
    } else if (event.target.dataset?.column) {
      const { left, width } = event.target.getBoundingClientRect();
      history.pushState(null, "", "#explorer");
      open(nearestDay(Math.floor(((event.clientX - left) / width) * data.dayCount)), event.target.dataset.column);
    }
  });

  byId("explorer-off").hidden = true;
  byId("explorer-on").hidden = false;
  show();
  follow(location.hash);
})();
