/** Every model is painted from these: cool ground and stone, so that whatever is warm draws the eye. */
export const PALETTE = {
  pine: '#2f7a6b',
  spruce: '#3f9073',
  rowan: '#f59456',
  grass: '#77ad72',
  heather: '#c98bc4',
  bark: '#6b4a4a',
  wood: '#b07d58',
  driftwood: '#a8968c',
  rock: '#8d88a8',
  stone: '#c2b6b8',
  slate: '#4d5382',
  iron: '#35334d',
  brass: '#e6b24e',
  cream: '#fbeedb',
  red: '#d9483f',
  oilskin: '#ffc233',
  navy: '#34497d',
  skin: '#f2b896',
  flame: '#ffb054',
};

export const linear = (hex) => [1, 3, 5].map((at) => (parseInt(hex.slice(at, at + 2), 16) / 255) ** 2.2);
