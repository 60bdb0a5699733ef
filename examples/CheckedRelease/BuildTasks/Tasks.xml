<Tasks xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="../../../schemas/tasks.xsd">
  <Task Namespace="BuildTasks" Class="ChooseFeedBase" Description="Chooses the feed that a version may be pushed to.">
    <Property Name="Version" Type="string" Required="true" Description="The version of the build." />
    <Property Name="Channel" Type="string" OneOf="Preview;Stable" Default="Preview" Description="Who the build is for." />
    <Property Name="Feed" Type="string" Output="true" Description="The name of the feed." />
  </Task>
</Tasks>
