name: sensor
classpath: [target/classes]
actors:
  thermostat:
    class: dev.ringlet.apps.sensor.Thermostat
    params: {folder: "${folder:/dev/shm/sensor-mcapi}", target: "${target:21}"}
