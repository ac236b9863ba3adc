import { useAppDispatch, useAppSelector } from '../store/hooks';
import { API_MODES, changeSettings } from '../store/settings';

export function SettingsBar() {
  const { api, waterfall } = useAppSelector((state) => state.settings);
  const dispatch = useAppDispatch();
  return (
    <aside className="settings" aria-label="Settings">
      <div role="radiogroup" aria-label="API">
        API
        {API_MODES.map((mode) => (
          <label key={mode}>
            <input
              type="radio"
              name="api"
              checked={mode === api}
              onChange={() => dispatch(changeSettings({ api: mode }))}
            />
            {mode}
          </label>
        ))}
      </div>
      <label>
        <input
          type="checkbox"
          checked={waterfall}
          onChange={() => dispatch(changeSettings({ waterfall: !waterfall }))}
        />
        waterfall
      </label>
    </aside>
  );
}
