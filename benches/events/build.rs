fn main() {
    di_build::ContainerBuilder::new().add_bundle(di_events::EventsBundle).load("services.yaml").generate();
}
