//! The time of a pick and the CPU time of a frame, on a torus of a million triangles.
//!
//! `cargo bench -p diedro-render`

use std::error::Error;
use std::hint::black_box;
use std::sync::Arc;
use std::time::{Duration, Instant};

use diedro_kernel::{DVec2, DVec3, Plane};
use diedro_render::{Body, Camera, ElementKind, Frame, Mesh, Overlay, Renderer, Scene, Settings, Target, View};

/// A quarter of a 1920x1080 window.
const VIEW_SIZE: DVec2 = DVec2::new(960.0, 540.0);
const FRAMES: usize = 7;

fn main() -> Result<(), Box<dyn Error>> {
    let solid = diedro_modeling::torus(30.0, 10.0, 1000, 500)?;
    let (mesh, time) = timed(|| Mesh::new(&solid));
    println!("{} triangles prepared in {time:.0?}", mesh.triangle_count());
    let scene = Scene::new(vec![Body::new(0, Arc::new(mesh))]);
    let mut cameras = View::ALL.map(Camera::new);
    cameras.iter_mut().for_each(|camera| camera.size = VIEW_SIZE);
    scene.fit_cameras(&mut cameras);
    picks(&scene, cameras);
    frames(&scene, cameras)
}

/// Picks all over the model in every view: filling the view, far away, and cut open.
fn picks(scene: &Scene, cameras: [Camera; 4]) {
    let mut cut = Settings::default();
    cut.section = Some(Plane::through(DVec3::ZERO, DVec3::new(1.0, -1.0, 1.0)));
    for (case, zoom, settings) in
        [("fitted", 1.0, Settings::default()), ("far", 0.05, Settings::default()), ("cut", 1.0, cut)]
    {
        for kind in [ElementKind::Solid, ElementKind::Face, ElementKind::Edge, ElementKind::Vertex] {
            let mut times = Vec::new();
            for mut camera in cameras {
                camera.zoom(VIEW_SIZE / 2.0, zoom);
                for k in 0..225 {
                    let cursor =
                        VIEW_SIZE / 2.0 + (DVec2::new(f64::from(k % 15), f64::from(k / 15)) - 7.1) * 34.0 * zoom;
                    // The best of three leaves out the time that other programs took.
                    times.extend(
                        (0..3).map(|_| timed(|| black_box(scene.pick(&camera, &settings, cursor, kind))).1).min(),
                    );
                }
            }
            report(&format!("pick {kind:?}, {case}"), times, 10);
        }
    }
}

/// Draws all four views while the cameras move. The GPU's own work is waited for between views, and not counted.
fn frames(scene: &Scene, mut cameras: [Camera; 4]) -> Result<(), Box<dyn Error>> {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default()))?;
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default()))?;
    let (mut renderer, mut targets) = (Renderer::new(&device, &queue), <[Target; 4]>::default());
    let (settings, overlay, mut times, mut uploaded) = (&Settings::default(), &Overlay::new(), Vec::new(), Vec::new());
    for _ in 0..=FRAMES {
        let mut total = Duration::ZERO;
        for (camera, target) in cameras.iter_mut().zip(&mut targets) {
            if camera.perspective {
                camera.orbit(DVec2::new(9.0, 2.0))
            } else {
                camera.pan(DVec2::ONE)
            }
            total +=
                timed(|| renderer.draw(target, &Frame { scene, camera, settings, overlay, pixels_per_point: 1.0 })).1;
            device.poll(wgpu::PollType::wait_indefinitely())?;
        }
        times.push(total);
        uploaded.push(renderer.stats().uploaded_bytes);
    }
    println!("first frame on {}: {:.0?}, {} bytes uploaded", adapter.get_info().name, times.remove(0), uploaded[0]);
    report("frame of four views, CPU", times, 4);
    println!("uploaded by {FRAMES} camera moves: {} bytes", uploaded[FRAMES] - uploaded[0]);
    Ok(())
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    let start = Instant::now();
    (work(), start.elapsed())
}

fn report(name: &str, mut times: Vec<Duration>, target_ms: u32) {
    times.sort_unstable();
    let [median, worst] = [times[times.len() / 2], times[times.len() - 1]].map(|time| time.as_secs_f64() * 1e3);
    println!("{name:26} median {median:7.3} ms   worst {worst:7.3} ms   target {target_ms} ms");
}
