# Save as .circleci/config.yml. CircleCI numbers each job apart, so --counter gives all jobs of a pipeline one version.
version: 2.1

jobs:
  build:
    docker:
      - image: mcr.microsoft.com/dotnet/sdk:10.0
    steps:
      - checkout
      - run: dotnet tool install --global Versioning.Action.Tool --version "1.*"
      - run: ~/.dotnet/tools/versioning --counter << pipeline.number >> dotnet pack --output artifacts
      - run: echo "Packed $VERSIONING_VERSION"

workflows:
  build:
    jobs:
      - build:
          filters:
            tags:
              only: /.*/
