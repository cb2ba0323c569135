package dev.ringlet.apps.hello;

import dev.ringlet.message.Max;
import dev.ringlet.message.Message;

@Message
record Greeting(int number, @Max(64) String name) {}
