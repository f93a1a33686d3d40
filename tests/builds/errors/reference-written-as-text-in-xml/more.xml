<container>
  <services>
    <service id="log" class="crate::Log"/>
    <service id="crate::Cart" public="true"><argument>@log</argument></service>
  </services>
</container>
