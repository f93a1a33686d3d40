<container xmlns="http://symfony.com/schema/dic/services">
  <parameters>
    <parameter key="banner">The %queue% desk</parameter>
  </parameters>
  <services>
    <service id="second" class="crate::office::Printer" public="true">
      <argument key="$queue">%banner%</argument>
      <argument key="$store" type="service" id="memory"/>
      <argument key="$copies">1</argument>
      <tag name="room"/>
    </service>
    <service id="usual" alias="printer"/>
  </services>
  <cache prefix="office"/>
</container>
