# The RepRap controller of Strøm's thesis (table 2.9) with one global lock. See docs/analysis.md.
# The thesis gives each handler's blocking as a total, not section by section.
#   ./ringlet analyze apps/timing/reprap-global.yaml
name: reprap-global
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
    reprap.work:     {cost:  0.256ms, blocking: 0.951ms}
    host.work:       {cost:  0.729ms, blocking: 0.951ms}
    controller.work: {cost:  2.433ms, blocking: 1.901ms}
    parser.work:     {cost: 12.043ms, blocking: 1.188ms}
