import { exp } from '../../../core/math/portable.js';

// Under gravity g and damping k, a particle that starts at p with velocity v is at p + v coast + g fall, and has the
// velocity v (1 - k coast) + g coast. The factors coast and fall both increase monotonically with age.

export function coastFactor(age: number, damping: number): number {
  const x = damping * age;
  return x < 1e-4 ? age * (1 - x / 2) : (1 - exp(-x)) / damping;
}

export function fallFactor(age: number, damping: number): number {
  const x = damping * age;
  return x < 1e-4 ? age * age * (1 / 2 - x / 6) : (age - coastFactor(age, damping)) / damping;
}
