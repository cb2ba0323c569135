# The RepRap controller of Strøm's thesis (table 2.9) with the locking unit. See docs/analysis.md.
# The thesis gives each handler's blocking as a total, not section by section.
#   ./ringlet analyze apps/timing/reprap-unit.yaml
name: reprap-unit
classpath: [target/classes]

processes:
  jop:
    threads:
      a: {cpu: 0, priority: 1}
      b: {cpu: 1, priority: 1}
      c: {cpu: 2, priority: 1}
      d: {cpu: 3, priority: 1}

actors:
  reprap:     {class: dev.ringlet.apps.timing.Load, thread: a, params: {period: 1ms}}
  host:       {class: dev.ringlet.apps.timing.Load, thread: b, params: {period: 1ms}}
  controller: {class: dev.ringlet.apps.timing.Load, thread: c, params: {period: 20ms}}
  parser:     {class: dev.ringlet.apps.timing.Load, thread: d, params: {period: 20ms}}

timing:
  handlers:
    reprap.work:     {cost:  0.253ms, blocking: 0.054ms}
    host.work:       {cost:  0.717ms, blocking: 0.270ms}
    controller.work: {cost:  2.423ms, blocking: 1.242ms}
    parser.work:     {cost: 12.039ms, blocking: 0.723ms}
