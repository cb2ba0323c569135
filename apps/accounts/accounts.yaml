# Three processes move money between the same accounts, while a fourth checks the total. See docs/devices.md.
#   ./ringlet run apps/accounts/accounts.yaml --for 5s --chaos 1 --set atomics=mmio:rttm --set by=transactions
name: accounts
classpath: [target/classes]
atomics: "${atomics:cpu}"

x-process: &process {restart: {limit: 1000, within: 1m, backoff: 0ms}}
x-bank: &bank {by: "${by:locks}", accounts: "${accounts:12}", locks: "${locks:1}"}

processes: {north: *process, south: *process, west: *process, office: *process}

actors:
  north:   {class: dev.ringlet.apps.accounts.Teller,  process: north,  params: *bank}
  south:   {class: dev.ringlet.apps.accounts.Teller,  process: south,  params: *bank}
  west:    {class: dev.ringlet.apps.accounts.Teller,  process: west,   params: *bank}
  auditor: {class: dev.ringlet.apps.accounts.Auditor, process: office, params: *bank}
