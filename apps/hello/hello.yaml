name: hello
classpath: [target/classes]
processes:
  left: {}
  right: {}
actors:
  greeter:  {class: dev.ringlet.apps.hello.Greeter, process: left, params: {name: "${name:world}"}}
  listener: {class: dev.ringlet.apps.hello.Listener, process: right}
channels:
  - {from: greeter.greetings, to: listener.greetings}
