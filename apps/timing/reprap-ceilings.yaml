# The RepRap controller of Strøm's thesis (table 3.2) with priority ceilings. See docs/analysis.md.
# The thesis gives each handler's blocking as a total, not section by section.
#   ./ringlet analyze apps/timing/reprap-ceilings.yaml
name: reprap-ceilings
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
    reprap.work:     {cost:  0.419ms, blocking: 0.256ms}
    host.work:       {cost:  1.454ms, blocking: 0.432ms}
    controller.work: {cost:  3.765ms, blocking: 1.886ms}
    parser.work:     {cost: 12.458ms, blocking: 0.973ms}
