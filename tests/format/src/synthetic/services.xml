<?xml version="1.0" encoding="UTF-8"?>
<container xmlns="http://symfony.com/schema/dic/services">
  <services>
    <service id="name" class="crate::Word" synthetic="true"/>
    <service id="crate::synthetic::Greeter" public="true"><argument type="service" id="name"/></service>
  </services>
</container>
