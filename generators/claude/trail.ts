export { PathRecorder as Trail, personaFor, type TakenSteps as Outcome } from './path-recorder.js';
