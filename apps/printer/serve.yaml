# A simulated network printer that speaks the RepRap host protocol. See docs/printer.md.
#   ./ringlet run apps/printer/serve.yaml --set port=2323 --set speed=max --set report=part.json
#   printcore 127.0.0.1:2323 part.gcode
name: "printer-${port:2323}"
classpath: [target/classes]
atomics: "${atomics:cpu}"

processes:
  net: {}
  io:
    profile: "${profile:standard}"
    restart: {limit: 1000, within: 1m, backoff: 0ms}
  control:
    profile: "${profile:standard}"
    restart: {limit: 1000, within: 1m, backoff: 0ms}
    threads:
      main: {cpu: "${cpu:}"}

bridges:
  reprap: {kind: tcp-server, process: net, port: "${port:2323}", idle-timeout: off, patience: 1m}
  web:    {kind: http,       process: net, port: "${http:0}"}
  follow: {kind: websocket,  process: net, port: "${ws:0}"}

actors:
  host:
    class: dev.ringlet.apps.printer.NetworkHost
    process: io
    recovery: exact
  controller:
    class: dev.ringlet.apps.printer.CommandController
    process: io
    recovery: exact
    params: {remote: true}
  motion:
    class: dev.ringlet.apps.printer.MotionLoop
    process: control
    recovery: exact
    params: {speed: "${speed:40}", remote: true}
  display:
    class: dev.ringlet.apps.printer.Display
    process: io
    recovery: exact
    params: {report: "${report:}"}

channels:
  # Both ports get every line. The second is never held back, and looks for M112.
  - {from: reprap.received,     to: [host.lines, host.urgent], capacity: 32}
  - {from: host.replies,        to: reprap.send}
  - {from: host.commands,       to: controller.commands, capacity: 16}
  - {from: controller.receipts, to: host.receipts,       capacity: 16}
  - {from: controller.blocks,   to: motion.blocks,       kind: packet, capacity: 256}
  - {from: host.halt,           to: motion.halt,         capacity: 16}
  - {from: web.pause,           to: motion.pause}
  - {from: reprap.traffic,      to: web.traffic}
  - {from: motion.position,     to: [display.position, host.position, web.position, follow.send]}
  - {from: motion.temperature,  to: [display.temperature, host.temperature, web.temperature]}
  - {from: motion.outcome,      to: display.outcome,     kind: packet, capacity: 16}
