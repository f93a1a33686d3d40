<?xml version="1.0" encoding="UTF-8"?>
<!-- A shop's settings. -->
<config>
  <!-- How often to try - - at most. -->
  <!-- A whole number from 1 to 1000. -->
  <attempts>10</attempts>

  <!-- A duration with a unit, such as `500ms`, `30s` or `1h 30m`. -->
  <window>1h</window>

  <!-- Required. Text. Not empty. -->
  <!-- Example: 'postgres://localhost/shop' -->
  <!-- <dsn></dsn> -->

  <!-- One of `debug`, `info`, `only_errors`. -->
  <!-- - debug: Everything. -->
  <log_level>info</log_level>

  <!-- One of `in_memory`, `disk`, `redis`. -->
  <!--
  <storage>
    <?note Lost at each restart. ?>
    <in_memory/>
    <?note Required. A path. ?>
    <disk></disk>
    <redis>
      <?note Required. Text. ?>
      <url></url>

      <?note A whole number from 0 to 255. ?>
      <database>0</database>
    </redis>
  </storage>
  -->

  <pool>
    <!-- A whole number from 0 to 65535. -->
    <size>4</size>

    <!-- A number from 0 to 1. -->
    <idle_share>0.5</idle_share>

    <!-- Text. -->
    <protocol>1.10</protocol>
  </pool>

  <cache>
    <!-- `true` or `false`. -->
    <enabled>false</enabled>

    <!-- A whole number from 0 to 4294967295. -->
    <ttl>60</ttl>
  </cache>

  <!-- A list; each item is text. -->
  <!-- <host></host> -->

  <!-- Rate limits, by route. -->
  <!--
  <rule name="">
    <?note Requests in one window. ?>
    <?note Required. A whole number from 0 to 4294967295. ?>
    <limit></limit>

    <?note `true` or `false`. ?>
    <is_strict>false</is_strict>
  </rule>
  -->

  <!-- A whole number from 0 to 255. -->
  <!-- Deprecated: use `attempts` -->
  <!-- <retries></retries> -->
</config>
