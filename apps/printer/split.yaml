# The printer on two hosts: one reads the file and shows progress, the other moves the machine. See docs/hosts.md.
#   ./ringlet run apps/printer/split.yaml --host machine --set speed=max
#   ./ringlet run apps/printer/split.yaml --host desk --set file=part.gcode --set report=part.json
name: printer
classpath: [target/classes]

hosts:
  desk:    {address: "${desk:127.0.0.1:7401}"}
  machine: {address: "${machine:127.0.0.1:7402}"}

processes:
  io:
    profile: "${profile:standard}"
    host: desk
  control:
    profile: "${profile:standard}"
    host: machine
    threads:
      loop: {cpu: "${cpu:}"}

actors:
  host:
    class: dev.ringlet.apps.printer.FileHost
    process: io
    recovery: exact
    params: {file: "${file:sample.gcode}"}
  parser:
    class: dev.ringlet.apps.printer.CommandParser
    process: io
    recovery: exact
    params: {source: "${file:sample.gcode}"}
  controller:
    class: dev.ringlet.apps.printer.CommandController
    process: control
    recovery: exact
    params: {source: "${file:sample.gcode}"}
  motion:
    class: dev.ringlet.apps.printer.MotionLoop
    process: control
    thread: loop
    recovery: exact
    params: {speed: "${speed:40}"}
  display:
    class: dev.ringlet.apps.printer.Display
    process: io
    recovery: exact
    params: {report: "${report:}"}

channels:
  - {from: host.lines,         to: parser.lines}
  - {from: parser.commands,    to: controller.commands}
  - {from: controller.blocks,  to: motion.blocks,       kind: packet, capacity: 256}
  - {from: motion.position,    to: display.position,    kind: state}
  - {from: motion.temperature, to: display.temperature, kind: state}
  - {from: motion.outcome,     to: display.outcome,     kind: packet, capacity: 16}
