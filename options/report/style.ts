/** The report carries its own styles: it is read without the extension, and on paper. */
export const STYLE = `
@page { margin: 18mm; }
body { margin: 0; background: #fff; color: #1c2127; font: 14px/1.5 system-ui, sans-serif; }
main { max-width: 820px; margin: auto; padding: 40px 24px; overflow-wrap: anywhere; }
p, dl, dd, ul, ol { margin: 0; }
ul, ol { padding-inline-start: 22px; }
h1, h2, h3, h4 { margin: 0; font-weight: 600; break-after: avoid; }
h1 { font-size: 26px; }
h2 { margin-top: 32px; padding-top: 14px; border-top: 2px solid #1c2127; font-size: 19px; }
h3 { margin: 18px 0 6px; font-size: 15px; }
h4 { margin-bottom: 6px; }
a { color: #1f5394; }
pre, .mono { font: 12px/1.6 ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace; }
pre { margin: 6px 0; padding: 6px 10px; background: #f1f1ed; white-space: pre-wrap; }
table { width: 100%; border-collapse: collapse; table-layout: fixed; }
th, td { padding: 6px 14px 6px 0; text-align: start; vertical-align: baseline; }
th { font-weight: 500; }
thead th { color: #575f69; font-size: 12px; }
thead th:first-child { width: 20%; }
thead th:last-child { width: 29%; }
tbody { border-top: 1px solid #d5d5ce; break-inside: avoid; }
article { margin-top: 10px; padding: 10px 14px; border: 1px solid #d5d5ce; border-radius: 6px; break-inside: avoid; }
dl { display: grid; grid-template-columns: 160px minmax(0, 1fr); gap: 1px 14px; }
dl.nested { grid-template-columns: fit-content(40%) minmax(0, 1fr); }
dt, .muted { color: #575f69; }
[role='img'] { display: inline-block; width: 1em; }
.small { font-size: 12px; }
.finding { break-inside: avoid; }
.finding h3 { margin-bottom: 0; font-size: 17px; }
.finding dl { grid-template-columns: 56px minmax(0, 1fr); row-gap: 5px; margin-top: 8px; }
.particulars { margin-top: 6px; padding-top: 6px; border-top: 1px solid #e8e8e2; }
.steps > li { margin-top: 10px; }
h4 .mark { float: inline-end; }
.pass, .good { color: #15683b; }
.unknown, .caution { color: #7a4e00; }
.fail, .bad { color: #ab2323; }
.sample { padding: 0 6px; border: 1px solid; border-radius: 9px; color: #1f5394; font-size: 12px; }
.note { margin: 6px 0; padding-inline-start: 10px; border-inline-start: 3px solid #c9962c; }
.untrusted { white-space: pre-wrap; }
.invisible-character { padding: 0 2px; border: 1px solid; color: #7a4e00; font: 10px monospace; unicode-bidi: isolate; }
@media print { body { font-size: 12px; } main { padding: 0; } .small { font-size: 10.5px; } }
`;
