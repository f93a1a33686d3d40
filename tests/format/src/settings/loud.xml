<app tone="loud"/>
