<?xml version="1.0" encoding="UTF-8"?>
<container xmlns="http://symfony.com/schema/dic/services">
  <services>
    <service id="from_glob" class="crate::Word" public="true"><argument>the second file</argument></service>
  </services>
</container>
