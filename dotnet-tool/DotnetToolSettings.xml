<?xml version="1.0" encoding="utf-8"?>
<DotNetCliTool Version="1">
  <Commands>
    <Command Name="versioning" EntryPoint="versioning.dll" Runner="dotnet" />
  </Commands>
  <!-- SDK 10 installs the package for its platform. SDK 8 and 9 ignore this list, and the first run downloads that package. -->
  <RuntimeIdentifierPackages>
    <RuntimeIdentifierPackage RuntimeIdentifier="linux-x64" Id="Versioning.Action.Tool.linux-x64" />
    <RuntimeIdentifierPackage RuntimeIdentifier="linux-arm64" Id="Versioning.Action.Tool.linux-arm64" />
    <RuntimeIdentifierPackage RuntimeIdentifier="osx-x64" Id="Versioning.Action.Tool.osx-x64" />
    <RuntimeIdentifierPackage RuntimeIdentifier="osx-arm64" Id="Versioning.Action.Tool.osx-arm64" />
    <RuntimeIdentifierPackage RuntimeIdentifier="win-x64" Id="Versioning.Action.Tool.win-x64" />
    <RuntimeIdentifierPackage RuntimeIdentifier="win-arm64" Id="Versioning.Action.Tool.win-arm64" />
    <!-- These get the tool alone. Alpine would otherwise count as Linux, whose Node needs glibc. -->
    <RuntimeIdentifierPackage RuntimeIdentifier="linux-musl-x64" Id="Versioning.Action.Tool" />
    <RuntimeIdentifierPackage RuntimeIdentifier="linux-musl-arm64" Id="Versioning.Action.Tool" />
    <RuntimeIdentifierPackage RuntimeIdentifier="any" Id="Versioning.Action.Tool" />
  </RuntimeIdentifierPackages>
</DotNetCliTool>
