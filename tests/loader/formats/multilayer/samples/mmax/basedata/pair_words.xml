<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE words SYSTEM "words.dtd">
<words>
<word id="word_1">Ann</word><word id="word_2">met</word><word id="word_2.5">old</word>
<word id="word_3">Bob</word><word id="word_4">;</word><word id="word_5">they</word>
</words>
