# Four threads on two CPUs and one lock, from section 3.6 of Strøm's thesis. See docs/analysis.md.
# The defaults are table 3.3 with a ceiling; --set ceiling=99 makes the lock non-preemptive.
#   ./ringlet analyze apps/timing/protocols.yaml --trace
# Table 3.4: --set ceiling=99 --set cost0=700 --set hold0=300 --set cost2=300 --set hold2=100
# Table 3.5: --set cost0=1000 --set hold0=600 --set cost2=600 --set hold2=400
name: protocols
classpath: [target/classes]
atomics: "${atomics:cpu}"

processes:
  jop:
    threads:
      t0: {cpu: 0, priority: 1}
      t1: {cpu: 0, priority: 2}
      t2: {cpu: 1, priority: 3}
      t3: {cpu: 1, priority: 4}

x-locking: &locking {period: 1600us, lock: shared, ceiling: "${ceiling:3}"}

actors:
  t0: {class: dev.ringlet.apps.timing.Load, thread: t0, params: *locking}
  t1: {class: dev.ringlet.apps.timing.Load, thread: t1, params: {period: 1600us}}
  t2: {class: dev.ringlet.apps.timing.Load, thread: t2, params: *locking}
  t3: {class: dev.ringlet.apps.timing.Load, thread: t3, params: {period: 1000us}}

timing:
  clock: 1MHz                   # so that a cycle reads as 1us
  lock-cost: "${lock-cost:0}"   # the thesis counts it in each section; leave it empty for the provider's own
  handlers:
    t0.work: {cost: "${cost0:800} cycles", locks: {name: shared, hold: "${hold0:400} cycles", at: 200 cycles}}
    t1.work: {cost: 400 cycles}
    t2.work: {cost: "${cost2:400} cycles", locks: {name: shared, hold: "${hold2:200} cycles", at: 200 cycles}}
    t3.work: {cost: 400 cycles, deadline: 400 cycles}
