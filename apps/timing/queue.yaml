# A queue in transactional memory, from section 5.5.2 of Strøm's thesis. See docs/analysis.md.
#   ./ringlet analyze apps/timing/queue.yaml
name: queue
classpath: [target/classes]
atomics: "${atomics:mmio:rttm}"

processes:
  patmos:
    threads:
      a: {cpu: 0, priority: 1}
      b: {cpu: 1, priority: 1}

actors:
  producer: {class: dev.ringlet.apps.timing.Load, thread: a, params: {period: 30us, memory: queue}}
  consumer: {class: dev.ringlet.apps.timing.Load, thread: b, params: {period: 50us, memory: queue}}

timing:
  clock: "${clock:80MHz}"
  access-cost:   # on the thesis's 8 cores, with 16 buffer entries; leave them empty for the provider's own
    read: "${read:116 cycles}"
    write: "${write:2 cycles}"
    commit: "${commit:130 cycles}"
  handlers:
    producer.work: {cost: 0, transactions: {name: queue, cost: 33 cycles, reads: 1, writes: 3}}
    consumer.work: {cost: 0, transactions: {name: queue, cost: 37 cycles, reads: 2, writes: 2, times: 2}}
