# The retry bound, from section 5.3.5 of Strøm's thesis. See docs/analysis.md.
#   ./ringlet analyze apps/timing/retries.yaml
name: retries
classpath: [target/classes]
atomics: "${atomics:mmio:rttm}"

processes:
  patmos:
    threads:
      a: {cpu: 0, priority: 1}
      b: {cpu: 1, priority: 1}

actors:
  t0: {class: dev.ringlet.apps.timing.Load, thread: a, params: {period: 7ms, memory: shared}}
  t1: {class: dev.ringlet.apps.timing.Load, thread: b, params: {period: 4ms, memory: shared}}

timing:
  handlers:
    t0.work: {cost: 2ms, transactions: [{name: shared, cost: 0.5ms}, {name: shared, cost: 0.6ms}]}
    t1.work: {cost: 1.5ms, transactions: {name: shared, cost: 0.7ms}}
