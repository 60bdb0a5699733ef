# Save as appveyor.yml.
image: Visual Studio 2026

install:
  - dotnet tool install --global Versioning.Action.Tool --version "1.*"
  - set PATH=%PATH%;%USERPROFILE%\.dotnet\tools

build_script:
  - versioning dotnet pack --output artifacts
  - echo Packed %VERSIONING_VERSION%
